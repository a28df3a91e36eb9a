#include "report/machine.h"

#include "base/i18n.h"
#include "machine/overview.h"
#include "report/document.h"
#include "report/html.h"

static gboolean is_present(const Rd6Report *axis)
{
    return axis->snapshot != NULL && rd6_snapshot_allows(axis->snapshot, RD6_NEED_PARAMS, NULL);
}

static void add_head(GString *html, const Rd6Machine *machine, const Rd6Report *axes)
{
    g_autofree char *date = rd6_time_text(
        rd6_clock_to_unix_us(axes->clock, rd6_clock_now_us(axes->clock)), "%Y-%m-%d %H:%M %:z", 0);
    g_autofree char *title = g_strjoin(" – ", _("Commissioning Report"), machine->name,
                                       axes->simulated ? _("Simulation") : NULL, NULL);
    g_autoptr(GString) absent = g_string_new(NULL);

    rd6_html_begin_document(html, title);
    rd6_html_element(html, "h1", "%s", _("Commissioning Report"));
    if (axes->simulated)
        rd6_report_add_simulation(html);
    rd6_html_begin_facts(html);
    rd6_html_wide_fact(html, _("Machine"), machine->name);
    rd6_html_wide_fact(html, _("Technician"), axes->technician);
    rd6_html_wide_fact(html, _("Date"), date);
    rd6_html_end_facts(html);
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (!is_present(&axes[axis]))
            g_string_append_printf(absent, "%s%s", absent->len > 0 ? ", " : "",
                                   machine->axes[axis].name);
    }
    if (absent->len > 0)
        rd6_html_element(html, "p class=\"box fault\"",
                         _("These axes could not be read, so the report is incomplete: %s."),
                         absent->str);
}

static void add_overview(GString *html, const Rd6Machine *machine, const Rd6Report *axes)
{
    rd6_html_begin_section(html, "axes", RD6_SECTION_LONG, _("Axes"));
    rd6_html_begin_table(html, "llrrlll",
                         (const char *[]){_("Axis"), _("Port"), _("Node"), _("Position"),
                                          _("State"), _("Alarms"), _("Zero")});
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        const Rd6MachineAxis *described = &machine->axes[axis];
        const char *port = machine->lines[described->line].port;
        Rd6Settings settings = rd6_machine_axis_settings(machine, axis);
        g_auto(Rd6AxisOverview) row = rd6_axis_overview(machine, axis, axes[axis].snapshot);

        rd6_html_add(html,
                     "<tr><td>%s</td><td>%s</td><td class=\"r\">%s</td><td class=\"r\">%s</td>"
                     "<td>%s</td><td>%s</td><td>%s</td></tr>\n",
                     described->name, port != NULL ? port : "", rd6_node_text(&settings).text,
                     row.position, row.state, row.alarms, row.zero);
    }
    rd6_html_end_table(html);
    rd6_html_end_section(html);
}

/* A column for each axis would not fit on the page. */
static void add_recipes(GString *html, const Rd6Machine *machine)
{
    if (machine->n_recipes == 0)
        return;
    rd6_html_begin_section(html, "recipes", RD6_SECTION_LONG, _("Recipes"));
    rd6_html_begin_table(html, "ll", (const char *[]){_("Recipe"), _("Targets")});
    for (guint i = 0; i < machine->n_recipes; i++) {
        g_autofree char *targets = rd6_recipe_describe(machine, &machine->recipes[i]);
        rd6_html_add(html, "<tr><td>%s</td><td>%s</td></tr>\n", machine->recipes[i].name, targets);
    }
    rd6_html_end_table(html);
    rd6_html_end_section(html);
}

static void add_axis(GString *html, const Rd6Machine *machine, guint axis, Rd6Report report)
{
    g_autoptr(GString) part = g_string_new(NULL);
    g_autofree char *own_id = g_strdup_printf("<section id=\"axis-%u-", axis + 1);

    report.machine = machine->name;
    report.axis = machine->axes[axis].name;
    report.scale = rd6_machine_axis_scale(machine, axis, report.snapshot);
    rd6_html_element(html, "h1 class=\"axis\"", _("Axis %s"), report.axis);
    rd6_report_add_axis(part, &report);
    g_string_replace(part, "<section id=\"", own_id, 0);
    g_string_append(html, part->str);
}

char *rd6_machine_report_to_html(const Rd6Machine *machine, const Rd6Report *axes)
{
    g_autoptr(GString) html = g_string_new(NULL);

    add_head(html, machine, axes);
    rd6_report_add_notes(html, axes->notes);
    add_overview(html, machine, axes);
    add_recipes(html, machine);
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        Rd6Report report = axes[axis];
        report.clock = axes->clock;
        report.simulated = axes->simulated;
        if (is_present(&report))
            add_axis(html, machine, axis, report);
    }
    rd6_report_add_foot(html);
    /* A command line and a port's name may be in any encoding. */
    return g_utf8_make_valid(html->str, -1);
}
