import pytest
from text_support import cases, spoken, words

BY_KIND = """
1,234.56 → one thousand two hundred and thirty four point five six
007 → zero zero seven
the 42nd → the forty second
in 1805, 1900 and 2005 → in eighteen oh five nineteen hundred and two thousand and five
1234 people → one thousand two hundred and thirty four people
the 1920s and '90s → the nineteen twenties and nineties
between 1914-18 → between nineteen fourteen and eighteen
44 B.C. and A.D. 476 → forty four bc and ad four seventy six
on the 4th of July, 1776 → on the fourth of july seventeen seventy six
Sept. 5-7, 1939 → september fifth to seventh nineteen thirty nine
Room 101 costs 99p → room one oh one costs ninety nine pence
MR. UTTERSON uses MS Word → mister utterson uses ms word
Dec. 11th → december eleventh
I may 5 times → i may five times
2031-03-09 → march ninth twenty thirty one
7:00, 7:05 a.m., 5pm → seven o'clock seven oh five am five pm
$3.05 and £1 → three dollars and five cents and one pound
€5-10m → five to ten million euros
a $5 bill → a five dollar bill
£2 3s. 6d. → two pounds three shillings six pence
1 ft and 100 km/h → one foot and one hundred kilometers per hour
-5 °C → minus five degrees celsius
5'11" → five foot eleven
2½ and 2/3 → two and a half and two thirds
10 - 3 = x² → ten minus three equals x squared
pp. 5–7 → pages five to seven
Call 555-0123 → call five five five zero one two three
10.0.0.1 → ten dot zero dot zero dot one
Dr. Lee of Elm Dr. and St. Paul of Baker St. → doctor lee of elm drive and saint paul of baker street
No. 5, but no. I said → number five but no i said
Henry VIII and Louis XIV's court → henry the eighth and louis the fourteenth's court
Charles I was king → charles the first was king
I told Charles I was ill → i told charles i was ill
World War II → world war two
Chapter IV. → chapter four
XIV → fourteen
I → one
I. → i
I. the folio; II. the octavo → one the folio two the octavo
They lost the war. I also left → they lost the war i also left
Good old chap. I also left → good old chap i also left
See vol. I, and ch. V → see volume one and chapter five
Prince V. and Prince Albert II → prince v and prince albert the second
In 1985 sales rose, in 1250 cases → in nineteen eighty five sales rose in one thousand two hundred and fifty cases
wind N.N.E. off shore, said S.W. Hale → wind north north east off shore said sw hale
ISBN 978-0-00 12 → isbn nine seven eight zero zero zero one two
4x = 8 → four x equals eight
the fir-st m4p file → the fir st m four p file
W-what? N-n-no, I c-can't on D-day → wuh what nuh nuh no i cuh can't on d day
an S-shaped bend → an s shaped bend
Nooo, sooo goood, tooo → no so good too
Plac'd i' th' sun, he'd kill'd what you'd lov'd → placed in the sun he'd killed what you'd loved
the letter 'o' is round → the letter o is round
Gen. 1:1 and 1 Cor. 13:4-7, not 2:1 → genesis one one and first corinthians thirteen four to seven not two to one
10th-12th, 10am-2pm → tenth to twelfth ten am to two pm
The part I played → the part i played
Act I, Scene ii → act one scene two
jo.ann@example.org → jo dot ann at example dot org
https://example.com/a-b → example dot com slash a dash b
It sank in 1912 [8] and rotted[1][2], as [the mate] said → it sank in nineteen twelve and rotted as the mate said
see [3] and a[2] → see three and a two
12s. a day and 5/- → twelve shillings a day and five shillings
3l. 4s. 2½d. → three pounds four shillings two and a half pence
It cost 7/6, in her 30s. → it cost seven and six in her thirties
11 st 2 lb, 2 fl oz → eleven stone two pounds two fluid ounces
9.8 m/s², 5 kg/m³ → nine point eight meters per second squared five kilograms per cubic meter
in Reno, Nev., and Salem, OR 97301 → in reno nevada and salem oregon nine seven three zero one
Thank you, Miss. Ask Jane Roe, MD → thank you miss ask jane roe md
12 E. 9th St. off Rte. 9 → twelve east ninth street off route nine
3rd ed., p. 7 ff., ss. 2-3, ¶ 4 → third edition page seven and following sections two to three paragraph four
the 800s, a 12th-c. font, the 1960s-70s → the eight hundreds a twelfth century font the nineteen sixties to seventies
They won 3-1 after a 60-40 vote → they won three one after a sixty to forty vote
Tue-Sat, May–June, $2-$3 billion → tuesday to saturday may to june two to three billion dollars
open Mon. to Sat. → open monday to saturday
on Sat. 5 May, and every Wed. at noon → on saturday the fifth of may and every wednesday at noon
Sat. and Sun. → saturday and sunday
Mon, Wed and Fri → monday wednesday and friday
He sat. Sun Tzu read the Sun. Sat there all day. → he sat sun tzu read the sun sat there all day
Earth, Moon and Sun. → earth moon and sun
a C-130 in 720p → a c one thirty in seven twenty p
Thutmose III and the XIIth Legion → thutmose the third and the twelfth legion
9' x 12', a 7" disc, ¾ in. wide → nine feet by twelve feet a seven inch disc three quarters of an inch wide
"Take 5" he said, 'not 6' to me → take five he said not six to me
Sr. Agnes met John Roe Sr. Then → sister agnes met john roe senior then
$7 billion dollars for the MoD → seven billion dollars for the mod
two B-52s at UTC-05:00 → two b fifty twos at utc minus five
due 1/31, or 1/32 of it → due january thirty first or one thirty second of it
a note² here → a note here
hy\u00adphen ﬁne → hyphen fine
"""
HOMOGRAPHS = """
I will *read it → ɹiːd
She has already *read it → ɹɛd
Yesterday I *read a book → ɹɛd
I *read the paper → ɹɛd
I *read the paper every day → ɹiːd
If you *read it, you will see → ɹiːd
He unrolled the long scroll with both his hands, and *read on → ɹɛd
*Read it, said the King → ɹiːd
It was a fascinating *read → ɹiːd
while Ahab *lives → lɪvz
many French *lives → laɪvz
That *wound heals → wuːnd
like a *wound up clock → waʊnd
*Shh, be quiet → ʃʃ
He said *hm → həm
They *lead the way → liːd
as heavy as *lead → lɛd
We *live here → lɪv
a *live broadcast → laɪv
He *lives alone → lɪvz
their *lives → laɪvz
The *wind blew → wɪnd
Please *wind the clock → waɪnd
*Close the door → kloʊz
Stay *close to me → kloʊs
A *tear fell → tɪɹ
Don't *tear the page → tɛɹ
a *bow and arrow → boʊ
the *bow of the ship → baʊ
They *bow to the king → baʊ
to *record it → ɹəkɔːɹd
the *record → ɹɛkɚd
"""


@pytest.mark.parametrize(("written", "said"), cases(BY_KIND))
def test_reading(written, said):
    assert spoken(written) == said


@pytest.mark.parametrize(("marked", "expected"), cases(HOMOGRAPHS))
def test_homographs(marked, expected):
    word = next(word for word in words(marked.replace("*", "")) if word.start == marked.index("*"))
    assert "".join(word.phones) == expected
    assert word.chosen


@pytest.mark.parametrize(
    ("text", "spelled"),
    [
        ("IT WAS the best of times", []),
        ("CALL me Ishmael", []),
        ("LET US GO", []),
        ("Enter PIP with TED", []),
        ("the IBM CEO", ["IBM", "CEO"]),
        ("NASA told the FBI and the US Army", ["FBI", "US"]),
        ("Plan A had two CDs", ["A", "CDs"]),
    ],
)
def test_capitals_are_said_or_spelled(text, spelled):
    assert [word.text for word in words(text) if word.chosen and not word.function] == spelled


def test_the_letter_a_is_not_the_article():
    assert [word.phones for word in words("a vitamin A tablet") if word.text in "aA"] == [("ə",), ("eɪ",)]


@pytest.mark.parametrize(
    "sentence", ["The 6.15 bus was full.", "She missed the 6.15.", "Try the 6.15 to Leeds.", "Wait until 6.15!"]
)
def test_a_time_with_a_dot(sentence):
    assert "six fifteen" in spoken(sentence)


@pytest.mark.parametrize(
    "sentence", ["Take the 6.15 percent.", "Round the 6.15 to one place.", "It sold at 6.15 each."]
)
def test_a_decimal_that_looks_like_a_time(sentence):
    assert "six point one five" in spoken(sentence)
