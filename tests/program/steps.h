/* Programs as one line of text, to compare in tests. */
#pragma once

#include "base/number.h"
#include "program/program.h"

/* "40960/1.5/Clamp !-8192/0", where "!" is a disabled step. */
static inline void assert_steps(const Rd6Program *program, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < rd6_program_count(program); i++) {
        const Rd6Step *step = rd6_program_step(program, i);
        g_string_append_printf(text, "%s%s%d/%s%s%s", i > 0 ? " " : "", step->enabled ? "" : "!",
                               step->position, rd6_decimal_text(rd6_step_wait_s(step), 6).text,
                               *step->name != '\0' ? "/" : "", step->name);
    }
    g_assert_cmpstr(text->str, ==, expected);
}
