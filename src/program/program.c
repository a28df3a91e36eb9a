#include "program/program.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"

#include <math.h>

static Rd6Step *step_at(const Rd6Program *program, guint index)
{
    return &g_array_index(program->steps, Rd6Step, index);
}

static void clear_step(gpointer step)
{
    g_free((char *)((Rd6Step *)step)->name);
}

Rd6Program *rd6_program_new(void)
{
    Rd6Program *program = g_new0(Rd6Program, 1);

    program->steps = g_array_new(FALSE, FALSE, sizeof(Rd6Step));
    g_array_set_clear_func(program->steps, clear_step);
    return program;
}

void rd6_program_copy_head(Rd6Program *program, const Rd6Program *source)
{
    GArray *steps = program->steps;

    *program = *source;
    program->steps = steps;
}

Rd6Scale rd6_program_scale(const Rd6Program *program)
{
    return rd6_scale_make(program->axis.travel_per_turn.unit, program->axis.travel_per_turn.value,
                          program->distance_per_revolution);
}

Rd6Program *rd6_program_slice(const Rd6Program *program, guint index, guint count)
{
    Rd6Program *slice = rd6_program_new();

    rd6_program_copy_head(slice, program);
    for (guint i = 0; i < count; i++)
        rd6_program_append(slice, rd6_program_step(program, index + i));
    return slice;
}

Rd6Program *rd6_program_copy(const Rd6Program *program)
{
    return rd6_program_slice(program, 0, program->steps->len);
}

void rd6_program_free(Rd6Program *program)
{
    g_array_unref(program->steps);
    g_free(program);
}

static gboolean steps_equal(const Rd6Step *a, const Rd6Step *b)
{
    return a->position == b->position && a->wait_us == b->wait_us && a->enabled == b->enabled &&
           g_str_equal(a->name, b->name);
}

gboolean rd6_program_equal(const Rd6Program *a, const Rd6Program *b)
{
    if (a->loop != b->loop || a->distance_per_revolution != b->distance_per_revolution ||
        a->needs_preset != b->needs_preset || !g_str_equal(a->axis.name, b->axis.name) ||
        !rd6_travel_equal(a->axis.travel_per_turn, b->axis.travel_per_turn) ||
        a->steps->len != b->steps->len)
        return FALSE;
    for (guint i = 0; i < a->steps->len; i++) {
        if (!steps_equal(step_at(a, i), step_at(b, i)))
            return FALSE;
    }
    return TRUE;
}

guint rd6_program_count(const Rd6Program *program)
{
    return program->steps->len;
}

guint rd6_program_count_enabled(const Rd6Program *program)
{
    guint count = 0;

    for (guint i = 0; i < program->steps->len; i++)
        count += step_at(program, i)->enabled != FALSE;
    return count;
}

const Rd6Step *rd6_program_step(const Rd6Program *program, guint index)
{
    g_assert(index < program->steps->len);
    return step_at(program, index);
}

guint rd6_program_next_enabled(const Rd6Program *program, guint index)
{
    while (index < program->steps->len && !step_at(program, index)->enabled)
        index++;
    return MIN(index, program->steps->len);
}

void rd6_program_append(Rd6Program *program, const Rd6Step *step)
{
    Rd6Step copy = *step;

    copy.name = g_strdup(step->name != NULL ? step->name : "");
    g_array_append_val(program->steps, copy);
}

void rd6_program_splice(Rd6Program *program, guint index, guint count, const Rd6Program *source)
{
    if (count > 0)
        g_array_remove_range(program->steps, index, count);
    g_array_insert_vals(program->steps, index, source->steps->data, source->steps->len);
    for (guint i = 0; i < source->steps->len; i++)
        step_at(program, index + i)->name = g_strdup(step_at(source, i)->name);
}

void rd6_program_renumber(Rd6Program *program)
{
    for (guint i = 0; i < program->steps->len; i++)
        step_at(program, i)->number = 0;
}

guint rd6_program_step_number(const Rd6Program *program, guint index)
{
    guint number = rd6_program_step(program, index)->number;

    return number != 0 ? number : index + 1;
}

char *rd6_program_step_title(const Rd6Program *program, guint index)
{
    const char *name = rd6_program_step(program, index)->name;
    guint number = rd6_program_step_number(program, index);

    if (*name == '\0')
        return g_strdup_printf(_("Step %u"), number);
    /* Translators: a step's number and its name */
    return g_strdup_printf(_("Step %u (%s)"), number, name);
}

gboolean rd6_step_set_position(Rd6Step *step, gint64 pulses, GError **error)
{
    if (pulses < G_MININT32 || pulses > G_MAXINT32)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("A position of %s pulses is outside the range of any unit."),
                        rd6_integer_text(pulses).text);
    step->position = (gint32)pulses;
    return TRUE;
}

gboolean rd6_step_set_wait(Rd6Step *step, double wait_s, GError **error)
{
    if (!(wait_s >= 0 && wait_s <= RD6_STEP_MAX_WAIT_S))
        return rd6_fail(error, RD6_ERROR_INVALID, _("A wait must be from 0 to %d seconds."),
                        RD6_STEP_MAX_WAIT_S);
    step->wait_us = llround(wait_s * G_USEC_PER_SEC);
    return TRUE;
}

gboolean rd6_step_set_name(Rd6Step *step, const char *name, GError **error)
{
    if (g_utf8_strlen(name, -1) > RD6_STEP_MAX_NAME)
        return rd6_fail(error, RD6_ERROR_INVALID, _("A name can have at most %d characters."),
                        RD6_STEP_MAX_NAME);
    for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at)) {
        if (g_unichar_iscntrl(g_utf8_get_char(at)) && *at != '\t')
            return rd6_fail(error, RD6_ERROR_INVALID, _("A name must be one line of plain text."));
    }
    step->name = name;
    return TRUE;
}

double rd6_step_wait_s(const Rd6Step *step)
{
    return (double)step->wait_us / G_USEC_PER_SEC;
}
