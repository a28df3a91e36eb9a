/* The report's sections on the work in the window: line quality, capture, program and events. */
#include "report/sections.h"

#include "base/i18n.h"
#include "program/fit.h"
#include "report/html.h"
#include "report/svg.h"

/* Up to this many rows are worth keeping on one page. */
#define SHORT_TABLE_ROWS 15
#define EVENTS_RESERVED_FOR_FAULTS (RD6_REPORT_MAX_EVENTS * 3 / 4)

static Rd6SectionLength length_of(guint rows)
{
    return rows <= SHORT_TABLE_ROWS ? RD6_SECTION_SHORT : RD6_SECTION_LONG;
}

/* The index of the event that began the present connection; 0 if the history has lost it. */
static guint find_connection(const Rd6History *history)
{
    for (guint index = rd6_history_get_count(history); index > 0; index--) {
        if (rd6_history_get(history, index - 1)->event.kind == RD6_EVENT_CONNECTED)
            return index - 1;
    }
    return 0;
}

/* --- Line quality --- */

static void add_count(GString *html, const char *label, guint64 count)
{
    rd6_html_fact(html, label, rd6_integer_text((gint64)count).text);
}

void rd6_report_add_line_quality(GString *html, const Rd6Report *report)
{
    const Rd6Snapshot *snapshot = report->snapshot;
    const Rd6LineCounts *counts = &snapshot->counts;

    if (report->history == NULL)
        return;

    g_autofree char *rate =
        g_strdup_printf(_("%s Hz"), rd6_fixed_text(snapshot->poll_rate_hz, 1).text);
    g_autofree char *reply =
        g_strdup_printf(_("%s ms"), rd6_fixed_text((double)counts->reply_time_us / 1000, 0).text);

    rd6_html_begin_section(html, "line", RD6_SECTION_SHORT, _("Line Quality"));
    rd6_html_begin_facts(html);
    add_count(html, _("Transmitted"), counts->transmitted);
    add_count(html, _("Timeouts"), counts->timeouts);
    add_count(html, _("Received"), counts->received);
    add_count(html, _("CRC errors"), counts->crc_errors);
    rd6_html_fact(html, _("Poll rate"), snapshot->poll_rate_hz > 0 ? rate : "—");
    add_count(html, _("Exceptions"), counts->exceptions);
    rd6_html_fact(html, _("Reply time"), reply);
    add_count(html, _("Stray frames"), counts->strays);
    rd6_html_end_facts(html);
    if (snapshot->line_advice != NULL)
        rd6_html_element(html, "p class=\"fault\"", "%s", _(snapshot->line_advice));
    rd6_html_end_section(html);
}

/* --- The capture --- */

static gboolean is_of_this_connection(const Rd6Report *report)
{
    if (report->history == NULL || rd6_history_get_count(report->history) == 0)
        return TRUE;

    const Rd6Event *first =
        &rd6_history_get(report->history, find_connection(report->history))->event;
    return first->kind != RD6_EVENT_CONNECTED || report->capture->zero_us >= first->time_us;
}

/* A millimetre was another number of pulses if the scaling has changed since. */
static Rd6Scale scale_of_capture(const Rd6Report *report)
{
    gint64 then = rd6_trace_get_last(report->capture->trace)->distance_per_revolution;
    gint64 now = rd6_params_get(&report->snapshot->params, RD6_ROLE_SCALING);

    return rd6_scale_make(report->scale.unit, report->scale.per_pulse * (double)now, then);
}

static void add_figures(GString *html, const GArray *moves, Rd6Scale scale)
{
    const Rd6Figures *figures = &g_array_index(moves, Rd6Figures, 0);
    guint count = MIN(moves->len, RD6_REPORT_MAX_MOVES);
    gboolean has_gap = FALSE;

    g_string_append(html, "<table>\n<thead><tr><th></th>");
    for (guint i = 0; i < count; i++) {
        rd6_html_element(html, "th class=\"r\"", _("Move %u"), i + 1);
        has_gap |= figures[i].has_gap;
    }
    g_string_append(html, "<th></th><th></th></tr></thead>\n<tbody>\n");
    for (Rd6FigureId id = 0; id < RD6_N_FIGURES; id++) {
        rd6_html_add(html, "<tr><td class=\"fixed\">%s</td>", rd6_figure_label(id));
        for (guint i = 0; i < count; i++)
            rd6_html_add(html, "<td class=\"r\">%s</td>",
                         rd6_figure_text(&figures[i], id, scale).text);
        rd6_html_add(html, "<td class=\"fixed\">%s</td><td class=\"note\">%s</td></tr>\n",
                     rd6_figure_unit(id, scale), rd6_figure_help(id));
    }
    rd6_html_end_table(html);
    if (has_gap)
        rd6_html_element(html, "p class=\"fault\"", "%s",
                         _("Readings were missed during a move, so a peak may be missing."));
    if (count < moves->len)
        rd6_html_element(html, "p", _("Only the first %u of %u moves are listed."), count,
                         moves->len);
}

void rd6_report_add_capture(GString *html, const Rd6Report *report)
{
    const Rd6Capture *capture = report->capture;

    if (capture == NULL || !is_of_this_connection(report))
        return;

    g_autofree char *name = rd6_capture_describe(capture);
    g_autofree char *tuning = rd6_capture_describe_tuning(capture);
    Rd6Scale scale = scale_of_capture(report);

    rd6_html_begin_section(html, "capture", RD6_SECTION_SHORT, _("Last Capture"));
    rd6_html_add(html, "<p><b>%s</b><br>%s</p>\n", name, tuning != NULL ? tuning : "");
    if (capture->has_params &&
        rd6_params_differences(&capture->params, &report->snapshot->params) != 0)
        rd6_html_element(html, "p class=\"fault\"", "%s",
                         _("Parameters have changed since this capture."));
    rd6_svg_add_capture(html, capture, scale);
    if (capture->moves->len > 0)
        add_figures(html, capture->moves, scale);
    rd6_html_end_section(html);
}

/* --- The program --- */

static void add_program_facts(GString *html, const Rd6Report *report)
{
    const Rd6Program *program = report->program;
    const Rd6Snapshot *snapshot = report->snapshot;
    g_autoptr(GError) error = NULL;

    rd6_html_begin_facts(html);
    rd6_html_wide_fact(html, _("Name"), report->program_title);
    rd6_html_fact(html, _("Infinite loop"), program->loop ? _("Yes") : _("No"));
    if (rd6_program_check(program, snapshot, &error)) {
        g_autofree char *time = rd6_duration_text(
            rd6_program_cycle_time_s(program, &snapshot->params, snapshot->settings.baud));
        rd6_html_fact(html, _("Estimated cycle time"), time);
    }
    rd6_html_end_facts(html);
    if (error != NULL)
        rd6_html_element(html, "p class=\"fault\"", "%s", error->message);
    if (report->program_modified)
        rd6_html_element(html, "p class=\"fault\"", "%s",
                         _("The program has changes that are not saved to a file."));
}

static void add_step(GString *html, const Rd6Report *report, guint index)
{
    const Rd6Step *step = rd6_program_step(report->program, index);
    g_autofree char *position = rd6_scale_describe(report->program_scale, step->position);

    rd6_html_add(
        html,
        "<tr class=\"%s\"><td class=\"r\">%u</td><td class=\"typed\">%s</td><td class=\"r\">%s</td>"
        "<td class=\"r\">%s s</td><td class=\"fixed\">%s</td></tr>\n",
        step->enabled ? "" : "off", rd6_program_step_number(report->program, index), step->name,
        position, rd6_decimal_text(rd6_step_wait_s(step), RD6_WAIT_DECIMALS).text,
        step->enabled ? _("Yes") : _("No"));
}

void rd6_report_add_program(GString *html, const Rd6Report *report)
{
    guint total = report->program != NULL ? rd6_program_count(report->program) : 0;
    guint count = MIN(total, RD6_REPORT_MAX_STEPS);

    if (total == 0)
        return;
    rd6_html_begin_section(html, "program", length_of(count), _("Program"));
    add_program_facts(html, report);
    if (count < total)
        rd6_html_element(html, "p", _("Only the first %u of %u steps are listed."), count, total);
    rd6_html_begin_table(
        html, "rlrrl",
        (const char *[]){_("Step"), _("Name"), _("Position"), _("Wait"), _("Enabled")});
    for (guint index = 0; index < count; index++)
        add_step(html, report, index);
    rd6_html_end_table(html);
    rd6_html_end_section(html);
}

/* --- Events --- */

/* Oldest first. The moves of a long run must not crowd out its one alarm. */
static GList *choose_events(const Rd6History *history, guint first)
{
    guint end = rd6_history_get_count(history);
    guint faults = 0;
    GList *chosen = NULL;

    for (guint index = first; index < end; index++)
        faults += rd6_event_is_fault(&rd6_history_get(history, index)->event);

    guint reserved = MIN(faults, EVENTS_RESERVED_FOR_FAULTS);
    guint others = MIN(end - first - faults, RD6_REPORT_MAX_EVENTS - reserved);
    faults = RD6_REPORT_MAX_EVENTS - others;
    for (guint index = end; index > first; index--) {
        const Rd6Event *event = &rd6_history_get(history, index - 1)->event;
        guint *room = rd6_event_is_fault(event) ? &faults : &others;
        if (*room > 0) {
            chosen = g_list_prepend(chosen, (gpointer)event);
            --*room;
        }
    }
    return chosen;
}

void rd6_report_add_event_row(GString *html, const Rd6Event *event)
{
    g_autofree char *time = rd6_time_text(event->time_us, "%Y-%m-%d %H:%M:%S", 1);
    g_autofree char *text = rd6_event_describe(event);

    rd6_html_add(html, "<tr class=\"%s\"><td class=\"time\">%s</td><td>%s</td></tr>\n",
                 rd6_event_is_fault(event) ? "fault" : "", time, text);
}

void rd6_report_add_events(GString *html, const Rd6Report *report)
{
    const Rd6History *history = report->history;

    if (history == NULL || rd6_history_get_count(history) == 0)
        return;

    guint first = find_connection(history);
    const Rd6HistoryEntry *start = rd6_history_get(history, first);
    guint64 earlier = start->event.kind == RD6_EVENT_CONNECTED ? start->serial - 1 : 0;
    guint64 total = rd6_history_get_total(history) - earlier;
    g_autoptr(GList) events = choose_events(history, first);
    guint count = g_list_length(events);

    rd6_html_begin_section(html, "events", length_of(count), _("Events"));
    if (earlier > 0)
        rd6_html_element(html, "p", "%s", _("Events of earlier connections are left out."));
    if (count < total)
        rd6_html_element(html, "p",
                         _("Only %u of %s events are listed: the latest alarms and lost "
                           "connections, and the latest other events."),
                         count, rd6_integer_text((gint64)total).text);
    rd6_html_begin_table(html, "ll", (const char *[]){_("Time"), _("Event")});
    for (const GList *item = events; item != NULL; item = item->next)
        rd6_report_add_event_row(html, item->data);
    rd6_html_end_table(html);
    rd6_html_end_section(html);
}
