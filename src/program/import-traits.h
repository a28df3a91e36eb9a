/* What a column of a sheet may mean for steps, judged by its heading and its cells. */
#pragma once

#include "files/sheet-column.h"

typedef enum {
    RD6_TRAIT_NUMERIC = 1 << 0,
    RD6_TRAIT_TEXT = 1 << 1,
    RD6_TRAIT_LENGTH = 1 << 2,         /* numbers with a unit of length */
    RD6_TRAIT_TIME = 1 << 3,           /* headed as a time, but not as a wait */
    RD6_TRAIT_UNKNOWN_NUMBER = 1 << 4, /* numbers that no heading gives another meaning */
    RD6_TRAIT_SMALL = 1 << 5,          /* numbers in the usual range of waits */
    RD6_TRAIT_COUNTER = 1 << 6,        /* 1, 2, 3 */
    RD6_TRAIT_MAYBE_COUNTER = 1 << 7,  /* rising numbers, as in a parts list */
    RD6_TRAIT_FLAGS = 1 << 8,          /* yes and no, or ones and zeros */
    RD6_TRAIT_REMARK = 1 << 9,         /* text that can serve as a name */
    RD6_TRAIT_CAUTION = 1 << 10,       /* a word such as "relative" changes its meaning */
    RD6_TRAIT_MAYBE_WAIT = 1 << 11,
    RD6_TRAIT_MAYBE_FLAG = 1 << 12,
    RD6_TRAIT_HEADED_POSITION = 1 << 13,
    RD6_TRAIT_HEADED_WAIT = 1 << 14,
    RD6_TRAIT_HEADED_FLAG = 1 << 15,
    RD6_TRAIT_HEADED_NAME = 1 << 16,
    RD6_TRAIT_HEADED_NUMBER = 1 << 17,
    RD6_TRAIT_PLAIN_HEADING = 1 << 18, /* no unknown word, which might be a unit */
} Rd6Traits;

Rd6Traits rd6_column_traits(const char *heading, const Rd6SheetColumn *column);

/* An Rd6RankFunc whose key is the position. */
Rd6HeadingRank rd6_rank_step_heading(const char *heading, gconstpointer data);
