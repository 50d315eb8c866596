"""What English and Romanian words tell of a person. All are folded: lower case, with no marks."""

import re

from booktts.language.characters import name_key


def _genders(female: str, male: str) -> dict[str, str]:
    return dict.fromkeys(female.split(), "female") | dict.fromkeys(male.split(), "male")


TITLES = _genders(
    """mrs miss ms lady madam madame mme mlle mademoiselle dame aunt aunty auntie queen princess duchess
    countess baroness mistress sister mother granny signora senora frau fraulein donna doamna dna domnisoara dra
    coana cucoana cocoana jupaneasa matusa tanti baba sfanta lelea maica""",
    """mr sir lord master monsieur uncle king prince duke count baron father brother captain capt colonel col
    major general admiral lieutenant sergeant inspector rev reverend squire signor senor herr don domnul domnu dl
    conu conul cuconu coconul jupan jupanul nea nenea mos badea parintele popa sfantul chir""",
) | dict.fromkeys(["dr", "doctor", "professor", "prof", "judge", "cousin"], "")
RELATIVES = _genders(
    """wife mother mamma mama daughter sister aunt niece grandmother lady ladyship mistress hostess sotia nevasta fiica
    sora matusa nepoata bunica mum mummy mom mommy momma mam mammy grandma grandmama gran nana stepmother godmother
    granddaughter mami mamica mamaie soacra""",
    """husband father papa son brother uncle nephew grandfather lordship master host sotul tatal tata fiul fratele
    unchiul dad daddy grandpa grandpapa grandad granddad stepfather godfather grandson tati taticu taticul tataie
    bunic bunicul socrul nepotul""",
) | dict.fromkeys(["friend", "companion", "cousin", "other", "latter", "former", "visitor", "guest", "celalalt"], "")
PEOPLE = (
    TITLES
    | RELATIVES
    | _genders(
        """woman girl maid nurse widow witch gentlewoman governess housekeeper landlady waitress actress empress
        goddess bride nun hag crone maidservant housemaid chambermaid matron fairy femeia femeie fata fetita batrana
        slujnica servitoare vaduva sotie imparateasa regina doica""",
        """man boy gentleman fellow lad butler footman manservant servant porter soldier officer messenger murderer
        priest friar canon bishop parson vicar knight earl nobleman emperor waiter valet page workman watchman
        policeman constable landlord knave clown fool captain barbatul omul baiatul baiat fecior feciorul mosneagul
        batranul sot fiu frate cetatean voda""",
    )
)
# Given names that their endings do not settle.
NAMES = _genders(
    """abigail adelaide agnes aileen aisling alice alison allison amber amy ann anne anya aoife audrey beatrice
    becky beryl beth bethan betty blanche bonnie bridget bronagh bronwen caitlin caoimhe carmen carol caroline
    carrie carys catherine cathy celeste cerys charlotte chloe claire clare clodagh colleen constance courtney daisy
    daphne dawn debbie deborah deirdre denise diane dolly doris dorothy edith eileen eilidh eleanor elinor elizabeth
    ellen elsie emily emmy enid erin esther ethel eunice eve evelyn fanny fay flo florence frances gail gertrude
    gillian gladys grace grainne gwen gwyneth hannah harriet hazel heather helen hermione hester hetty holly ida
    imogen ingrid irene iris isabel isobel ivy jackie jane janet janice jean jennifer jenny jessie jill jo joan
    josephine joyce judith julie juliet karen kate katherine kathleen kathy kay kelly kimberly kirsty kitty lauren
    laurie leah lenuta lillian lily lizzie lizzy lois louise lucy lynn mabel madge maeve maggie mairead mandy
    margaret margery marian marianne marie marjorie mary maud maude maureen meg megan melanie meredith mhairi
    michelle mildred millie minnie miriam molly morag muriel myrtle nan nancy naomi natalie nell nellie nelly niamh
    nicole olive pearl peggy penelope phoebe phyllis polly prudence rachel regan rhiannon roisin rosalind rose
    rosemary rosie ruby ruth sadie sally saoirse sarah shannon sharon sian sinead siobhan sophie sophy stacey
    stephanie sue susan susie sybil sylvie tess tiffany tracy valerie vicky violet vivian wendy winifred yvonne
    zoe""",
    """aaron adam aidan alan alasdair albert alexander alfie alfred alistair ambrose andrew angus anthony archie
    arthur badea barnaby barry basil ben benjamin bernard bertie bill billy bob brandon brendan brian bruce callum
    cecil charles charlie chris christopher cian ciaran colin connor conor conrad cormac costica craig cyril dafydd
    dan daniel danila darren dave david declan dennis derek dermot dick donald douglas duncan dylan eamon edgar
    edmund edward edwin eoin eric ernest ethan eugene evan ewan ezra fanica felix ferdinand fergus francis frank
    fred freddy frederick gabriel gareth gary gavin geoffrey george gerald ghita gica gilbert giles gordon graham
    greg gregory guy hal hamish harold harry henry herbert horace horia howard hugh humphrey huw iain ian ilya
    ionica isaac ivan jack jacob jake james jason jasper jeff jeremy jerry jim jimmy joe john johnny jonathan joseph
    josh joshua julian justin keith kenneth kevin kieran kyle laurence lawrence leonard lewis liam lionel louis luca
    luke malcolm mark martin matt matthew max michael mike mircea misha mitica morris nathan ned neil niall nichita
    nicholas nick nikita nita noah norman oisin oliver oprea oscar owen padraig patrick paul percy pete peter philip
    pierre ralph raymond reginald rhys rica richard robert rodney roger ronald ronan rupert ryan sam samuel sasha
    scott seamus sean sebastian sidney simon stanley stephen steve steven stuart tadhg ted theodore thomas tim
    timothy toby tom toma tommy tony trevor tyler vanya victor vincent walter wayne wilfred will william""",
)
_SHORT_FORMS = """elizabeth lizzy lizzie eliza liz betsy bess beth; catherine kitty cathy; katherine kate;
    margaret meg maggie peggy; mary molly polly; frances fanny; eleanor nell; sarah sally; anne annie nancy; jane janet;
    john jack johnny; william bill billy will; richard dick; robert bob bobby; edward ned teddy; james jim jimmy;
    thomas tom tommy; henry harry hal; charles charlie; joseph joe; jacob jake; michael mike; ana anuta;
    ion ionica ionel; gheorghe ghita"""
NICKNAMES = {nickname: line.split()[0] for line in _SHORT_FORMS.split(";") for nickname in line.split()[1:]}
CHILDREN = {"boy", "girl", "child", "page", "copil", "copilul", "baiat", "baiatul", "fetita", "little"}
ELDERS = {
    *("old", "aged", "elderly", "grandmother", "grandfather", "granny", "grandpa"),
    *("grandma", "grandmama", "gran", "grandpapa", "grandad", "granddad", "mamaie", "tataie", "bunic"),
    *("batran", "batranul", "batrana", "baba", "mos", "mosneagul", "bunica", "bunicul"),
}
PAIRS = {"both", "amandoi", "amandoua"}
CROWDS = {"all", "omnes", "everybody", "everyone", "together", "voices", "crowd", "toti", "toate", "toata", "voci"}


def gender_of(name: str, language: str) -> str:
    """What a name alone tells; empty if nothing."""
    parts = name_key(name).split()
    known = next(filter(None, (PEOPLE.get(part) or NAMES.get(part) for part in parts)), "")
    if known or not parts:
        return known
    if language == "ro":
        return "female" if name.split()[0].lower().endswith("a") else "male"  # not "ă", as in Mitică
    if re.search(r"(?:a|ette|ine|elle|ess)$", parts[0]):
        return "female"
    return "male" if re.search(r"(?:o|us|off|ov|ski|sky)$", parts[0]) else ""


def age_of(description: str) -> str:
    """Either "elderly" or "child"; empty if the words say neither."""
    parts = set(name_key(re.sub(r"years? old", "", description)).split())
    return "elderly" if parts & ELDERS else "child" if parts & CHILDREN else ""
