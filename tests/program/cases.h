/* What the tests of the .prg file and of the import share. */
#pragma once

#include "program/file.h"
#include "support/rig.h"

#include <string.h>

typedef struct {
    const char *name, *text, *expected;
} Case;

static inline void add_cases(const char *group, const Case *cases, gsize count, GTestDataFunc test)
{
    for (gsize i = 0; i < count; i++) {
        g_autofree char *path = g_strconcat(group, cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test);
    }
}

static inline GString *mutate(GRand *rand, const char *original)
{
    static const char likely[] = "\n\r[]=,;.\"#- 019x\t";
    GString *text = g_string_new(original);

    for (int edits = g_rand_int_range(rand, 1, 5); edits > 0; edits--) {
        int at = g_rand_int_range(rand, 0, (int)text->len);
        if (g_rand_boolean(rand))
            g_string_erase(text, at, 1);
        if (g_rand_boolean(rand))
            g_string_insert_c(text, at, likely[g_rand_int_range(rand, 0, sizeof likely - 1)]);
        else if (g_rand_boolean(rand))
            g_string_insert_c(text, at, (char)g_rand_int(rand));
    }
    return text;
}

static inline void assert_survives_saving(const Rd6Program *program)
{
    g_autofree char *text = rd6_program_to_text(program);
    g_autoptr(Rd6Program) loaded = NULL;

    ASSERT_OK((loaded = rd6_program_parse("a.prg", text, strlen(text), &error)) != NULL);
    g_assert_true(rd6_program_equal(program, loaded));
}
