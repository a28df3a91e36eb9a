#include "report/document.h"

#include "base/i18n.h"
#include "files/file.h"
#include "parameters/apply.h"
#include "report/html.h"
#include "report/sections.h"

static gboolean is_given(const char *text)
{
    return text != NULL && *text != '\0';
}

static const char *axis_name(const Rd6Report *report)
{
    return is_given(report->axis) || !is_given(report->snapshot->axis.label.name)
               ? report->axis
               : report->snapshot->axis.label.name;
}

static char *make_title(const Rd6Report *report)
{
    GString *title = g_string_new(_("Commissioning Report"));

    if (is_given(report->machine))
        g_string_append_printf(title, " – %s", report->machine);
    if (is_given(axis_name(report)))
        g_string_append_printf(title, " – %s", axis_name(report));
    if (report->simulated)
        g_string_append_printf(title, " – %s", _("Simulation"));
    return g_string_free(title, FALSE);
}

void rd6_report_add_simulation(GString *html)
{
    rd6_html_element(html, "p class=\"box simulated\"", "%s",
                     _("Simulation: no real unit was connected. These values do not describe a "
                       "real machine."));
    rd6_html_element(html, "div class=\"watermark\" aria-hidden=\"true\"", "%s", _("Simulation"));
}

static void add_doubt(GString *html, const Rd6Snapshot *snapshot)
{
    if (rd6_snapshot_needs_confirmation(snapshot)) {
        rd6_html_element(html, "p class=\"box fault\"",
                         _("The unit is not confirmed to be the model %s. It has the right model "
                           "code, but unexpected values. If it is another model, the names and "
                           "values in this report are wrong."),
                         snapshot->model->name);
    }
}

static void add_head(GString *html, const Rd6Report *report)
{
    g_autofree char *date =
        rd6_time_text(rd6_clock_to_unix_us(report->clock, report->snapshot->reading.time_us),
                      "%Y-%m-%d %H:%M %:z", 0);

    rd6_html_element(html, "h1", "%s", _("Commissioning Report"));
    if (report->simulated)
        rd6_report_add_simulation(html);
    add_doubt(html, report->snapshot);
    rd6_html_begin_facts(html);
    rd6_html_wide_fact(html, _("Machine"), report->machine);
    rd6_html_wide_fact(html, _("Axis"), axis_name(report));
    if (rd6_travel_is_known(report->snapshot->axis.label.travel_per_turn))
        rd6_html_wide_fact(html, _("Travel per turn"),
                           rd6_length_text(report->snapshot->axis.label.travel_per_turn).text);
    rd6_html_wide_fact(html, _("Technician"), report->technician);
    rd6_html_wide_fact(html, _("Date"), date);
    rd6_html_end_facts(html);
}

/* What whoever signs must not miss. */
static void add_findings(GString *html, const Rd6Snapshot *snapshot)
{
    Rd6ParamSet wrong = rd6_snapshot_wrong_params(snapshot);
    g_autofree char *wrong_list = rd6_params_list_labels(snapshot->model, wrong);
    g_autofree char *unsaved_list = rd6_params_list_labels(snapshot->model, snapshot->unsaved);
    g_autofree char *explanation =
        rd6_alarms_explain(snapshot->model->alarms, snapshot->reading.alarms);
    g_auto(GStrv) alarms = g_strsplit(explanation, "\n", -1);
    g_autoptr(GError) zero = NULL;
    gboolean zero_is_valid = rd6_snapshot_check_zero(snapshot, &zero);

    if (alarms[0] == NULL && wrong == 0 && snapshot->unsaved == 0 && zero_is_valid)
        return;
    rd6_html_add(html, "<section id=\"findings\" class=\"box short\">\n<b>%s</b>\n<ul>\n",
                 _("Needs attention"));
    if (!zero_is_valid)
        rd6_html_element(html, "li", "%s", zero->message);
    for (char **alarm = alarms; *alarm != NULL; alarm++)
        rd6_html_element(html, "li", _("Active alarm. %s"), *alarm);
    if (wrong != 0)
        rd6_html_element(html, "li", _("These parameters are out of range: %s."), wrong_list);
    if (snapshot->unsaved != 0)
        rd6_html_element(
            html, "li",
            _("These parameters are not saved in the unit, and will be lost at power-off: %s."),
            unsaved_list);
    g_string_append(html, "</ul>\n");
    rd6_html_end_section(html);
}

void rd6_report_add_notes(GString *html, const char *notes)
{
    if (!is_given(notes))
        return;
    rd6_html_begin_section(html, "notes", RD6_SECTION_LONG, _("Notes"));
    rd6_html_element(html, "p class=\"typed\"", "%s", notes);
    rd6_html_end_section(html);
}

void rd6_report_add_foot(GString *html)
{
    g_string_append(html, "<footer>\n<div class=\"signatures\">\n");
    rd6_html_element(html, "p", "%s", _("Technician: date and signature"));
    rd6_html_element(html, "p", "%s", _("Accepted by: name, date and signature"));
    g_string_append(html, "</div>\n");
    rd6_html_element(html, "p class=\"note\"",
                     _("Made with RD6 Setup %s, an open project that is independent of Lika. Lika "
                       "Electronic neither made nor endorses this report."),
                     PACKAGE_VERSION);
    g_string_append(html, "</footer>\n</body>\n</html>\n");
}

static void add_sections(GString *html, const Rd6Report *report)
{
    rd6_report_add_identity(html, report);
    rd6_report_add_parameters(html, report);
    rd6_report_add_limits(html, report);
    rd6_report_add_state(html, report);
    rd6_report_add_profibus(html, report);
    rd6_report_add_line_quality(html, report);
    rd6_report_add_capture(html, report);
    rd6_report_add_program(html, report);
    rd6_report_add_events(html, report);
    rd6_report_add_journal(html, report);
}

void rd6_report_add_axis(GString *html, const Rd6Report *report)
{
    add_doubt(html, report->snapshot);
    add_findings(html, report->snapshot);
    add_sections(html, report);
}

char *rd6_report_to_html(const Rd6Report *report)
{
    g_autoptr(GString) html = g_string_new(NULL);
    g_autofree char *title = make_title(report);

    rd6_html_begin_document(html, title);
    add_head(html, report);
    add_findings(html, report->snapshot);
    rd6_report_add_notes(html, report->notes);
    add_sections(html, report);
    rd6_report_add_foot(html);
    /* A command line and a port's name may be in any encoding. */
    return g_utf8_make_valid(html->str, -1);
}

char *rd6_report_suggest_name(const char *machine, const char *axis)
{
    GString *name = g_string_new("rd6-report-");
    g_autofree char *date = rd6_time_text(g_get_real_time(), "%Y-%m-%d", 0);

    rd6_file_name_append(name, machine);
    rd6_file_name_append(name, axis);
    g_string_append_printf(name, "%s.html", date);
    return g_string_free(name, FALSE);
}
