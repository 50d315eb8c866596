#include "../dsp/kernel.h"

// These are as in labels.py.
typedef struct { uint8_t phone, stress, flags, tone; } Label;
enum { SYLLABLE_START = 1, WORD_START = 2, PHRASE_START = 4, FUNCTION_WORD = 8, FIRST_PHRASE = 16, VOWEL = 32 };
enum { LEADING_SILENCE = 64, SILENCE = 0 };

enum { STRETCH, SYLLABLE, WORD, PHRASE, SENTENCE, LEVELS };
enum { ACCENTED = 1 };  // of a row's accent: the main stress of a word that is no function word

// A row, and where it is. A row that is looked for and not found is the first, or the last.
typedef struct {
    int32_t phone, tone, accent, beat, is_small, is_leading, word_edges;
    int32_t first[LEVELS], last[LEVELS];  // the rows at the ends of what it is in
    int32_t before, after;                // its neighbours, but not past the silences that end its stretch
    int32_t syllables, accents;           // that have begun so far
    int32_t opens_accent, last_accented, last_accent, next_accent, next_vowel, in_first_phrase;
} Place;

KERNEL Int place_size(void) { return sizeof(Place) / sizeof(int32_t); }

static bool opens(const Label *rows, Int count, Int row, int level) {
    bool silent = rows[row].phone == SILENCE;
    if (level == STRETCH) return silent && rows[row].flags & LEADING_SILENCE;
    if (level == SENTENCE)  // at the silence before it
        return row + 1 < count && rows[row + 1].flags & FIRST_PHRASE && rows[row + 1].flags & PHRASE_START;
    int flag = level == SYLLABLE ? SYLLABLE_START : level == WORD ? WORD_START : PHRASE_START;
    return silent || !row || rows[row - 1].phone == SILENCE || rows[row].flags & flag;
}

KERNEL void find_places(const Bytes labels, Ints result) {
    const Label *rows = (Label *)labels.at;
    Place *places = (Place *)result.at, own = {0};
    Int count = labels.length;
    for (Int row = 0; row < count; places[row++] = own) {
        int flags = rows[row].flags, silent = rows[row].phone == SILENCE;
        own.phone = rows[row].phone, own.tone = rows[row].tone, own.in_first_phrase = !!(flags & FIRST_PHRASE);
        own.accent = rows[row].stress + 3 * !!(flags & FUNCTION_WORD);
        own.beat = silent ? 0 : 1 + (own.accent == ACCENTED);
        own.is_small = silent || flags & FUNCTION_WORD, own.is_leading = opens(rows, count, row, STRETCH);
        own.opens_accent = own.accent == ACCENTED && flags & SYLLABLE_START;
        own.syllables += flags & SYLLABLE_START, own.accents += own.opens_accent;
        if (own.accent == ACCENTED) own.last_accented = row;
        if (own.opens_accent) own.last_accent = row;
        for (int level = 0; level < LEVELS; level++)
            if (opens(rows, count, row, level)) own.first[level] = row;
        own.before = MAX(row - 1, own.first[STRETCH]);
    }
    for (Int row = count - 1; row >= 0; row--) {
        Place *here = places + row, *next = row + 1 < count ? here + 1 : NULL;
        for (int level = 0; level < LEVELS; level++)
            here->last[level] = next && next->first[level] <= row ? next->last[level] : row;
        here->next_accent = next && !here->opens_accent ? next->next_accent : row;
        here->next_vowel = next && !(rows[row].flags & VOWEL) ? next->next_vowel : row;
        here->after = MIN(row + 1, here->last[STRETCH]);
        here->word_edges = (row == here->first[WORD]) + 2 * (row == here->last[WORD]);
    }
}

static int sign(Int number) { return (number > 0) - (number < 0); }

static int length_class(int syllables) {
    static const int edges[] = {2, 4, 7, 11, 16, 24, 36};
    int count = 0;
    for (int at = 0; at < 7; at++) count += edges[at] < syllables;
    return count;
}

static int32_t *in_phrase(const Place *places, Int row, Int nucleus, int32_t *out) {
    const Place *own = places + row, *start = places + own->first[PHRASE], *end = places + own->last[PHRASE];
    int here = own->syllables, before = here - start->syllables, after = end->syllables - here;
    Int first = own->first[SYLLABLE], last = own->last[SYLLABLE];
    *out++ = 3 * own->accent + sign(row - nucleus) + 1;
    *out++ = places[own->before].accent;
    *out++ = places[own->after].accent;
    *out++ = own->word_edges + 4 * (row == first) + 8 * (row == last);
    *out++ = MIN(before, 7) + 8 * own->in_first_phrase;
    *out++ = 8 * own->tone + MIN(after, 7);
    *out++ = 3 * own->tone + sign(here - places[MAX(end->last_accented, own->first[PHRASE])].syllables) + 1;
    *out++ = 8 * before / (before + after + 1);
    *out++ = 4 * MIN(here - places[own->first[WORD]].syllables, 2) + MIN(places[own->last[WORD]].syllables - here, 3);
    *out++ = 3 * places[places[first].before].beat + places[places[last].after].beat;
    *out++ = MIN(own->last[PHRASE] - row, 5);
    return out;
}

// Where the sentence has got to, how it will end, and the pattern of accents and small words nearby.
static void in_sentence(const Place *places, Int row, int32_t *out) {
    const Place *own = places + row, *start = places + own->first[PHRASE], *end = places + own->last[PHRASE];
    const Place *opening = places + own->first[SENTENCE], *closing = places + own->last[SENTENCE];
    const Place *previous = places + places[own->first[WORD]].before, *next = places + places[own->last[WORD]].after;
    int here = own->syllables, before = here - opening->syllables, after = closing->syllables - here;
    Int since = MAX(places[places[own->first[SYLLABLE]].before].last_accent, own->first[PHRASE]);
    Int until = MIN(places[places[own->last[SYLLABLE]].after].next_accent, own->last[PHRASE]);
    *out++ = length_class(before);
    *out++ = length_class(after);
    *out++ = 8 * before / (before + after + 1);
    *out++ = 5 * (start > opening + 1 ? 1 + start[-2].tone : 0) + closing->tone;
    *out++ = length_class(end->syllables - start->syllables);
    *out++ = 8 * previous->is_small + 4 * own->is_small + 2 * next->is_small +
             places[places[next->last[WORD]].after].is_small;
    *out++ = 4 * MIN(own->accents - start->accents + start->opens_accent, 3) + MIN(end->accents - own->accents, 3);
    *out++ = 5 * MIN(here - places[since].syllables, 4) + MIN(places[until].syllables - here, 4);
}

// Each row's value in each slot, counted from that slot's number in `firsts`. There may be none for the sentence.
KERNEL void find_categories(const Ints found, const Ints firsts, Ints result) {
    const Place *places = (Place *)found.at;
    for (Int row = 0; row < found.length; row++) {
        const Place *own = places + row;
        Int nucleus = MIN(places[own->first[SYLLABLE]].next_vowel, own->last[SYLLABLE]);
        Int around[] = {MAX(row - 2, own->first[STRETCH]), own->before, row,
                        own->after, MIN(row + 2, own->last[STRETCH]), nucleus};
        int32_t *out = ROW(result, row);
        for (int slot = 0; slot < 6; slot++) *out++ = places[around[slot]].phone;
        out = in_phrase(places, row, nucleus, out);
        if (out < ROW(result, row + 1)) in_sentence(places, row, out);
        for (Int slot = 0; slot < result.width; slot++) ROW(result, row)[slot] += firsts.at[slot];
    }
}

// The half-phones that sound, in the columns of search.py, and their `numbers`. Returns how many.
// `letters` has a number for each phone at each place in a word: summed, they tell one word from another.
KERNEL Int describe_halves(const Ints found, const Ints letters, Ints described, Ints numbers) {
    const Place *places = (Place *)found.at;
    Int count = 0;
    uint32_t word = 0;
    for (Int row = 0; row < found.length; row++) {
        const Place *own = places + row;
        if (row == own->first[WORD]) word = 0;
        for (Int at = row; row == own->first[WORD] && at <= own->last[WORD]; at++)
            word += ROW(letters, places[at].phone)[(at - row) % letters.width];
        int32_t beside[] = {places[own->before].phone, places[own->after].phone};
        for (int half = own->is_leading; half <= (own->phone != SILENCE || own->is_leading); half++) {
            int32_t columns[] = {half, own->phone, beside[half], beside[!half], own->beat, own->word_edges, word};
            memcpy(ROW(described, count), columns, sizeof columns);
            numbers.at[count++] = 2 * row + half;
        }
    }
    return count;
}
