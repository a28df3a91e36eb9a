/* The report's sections on the unit: identity, parameters, limit switches, state and Profibus. */
#include "report/sections.h"

#include "base/i18n.h"
#include "model/values.h"
#include "parameters/apply.h"
#include "parameters/profibus.h"
#include "report/html.h"

void rd6_report_add_identity(GString *html, const Rd6Report *report)
{
    const Rd6Snapshot *snapshot = report->snapshot;
    g_autofree char *model = rd6_identity_model(&snapshot->identity);
    g_autofree char *firmware = rd6_identity_firmware(&snapshot->identity);
    g_autofree char *line = rd6_settings_describe(&snapshot->settings);

    rd6_html_begin_section(html, "unit", RD6_SECTION_SHORT, _("Unit"));
    rd6_html_begin_facts(html);
    rd6_html_fact(html, _("Model"), model);
    rd6_html_fact(html, _("Node"), rd6_node_text(&snapshot->settings).text);
    if (rd6_identity_has_hardware(&snapshot->identity))
        rd6_html_fact(html, _("Hardware version"),
                      rd6_integer_text(snapshot->identity.hardware).text);
    rd6_html_fact(html, _("Line settings"), line);
    rd6_html_fact(html, _("Firmware version"), firmware);
    rd6_html_fact(html, _("Port"), snapshot->port);
    /* It is on the unit's label, and in no register. */
    rd6_html_fact(html, _("Serial number"), NULL);
    rd6_html_end_facts(html);
    rd6_html_end_section(html);
}

static void add_remark(GString *remarks, gboolean applies, const char *remark)
{
    if (applies)
        g_string_append_printf(remarks, "%s%s", remarks->len > 0 ? ", " : "", remark);
}

static void add_parameter(GString *html, const Rd6Report *report, Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(report->snapshot->model, id);
    gint64 value = report->snapshot->params.value[id];
    gboolean has_default = !(param->flags & RD6_PARAM_IS_READ_ONLY);
    gboolean changed = has_default && value != param->factory;
    gboolean unsaved = rd6_params_has(report->snapshot->unsaved, id);
    gboolean wrong = rd6_params_has(rd6_snapshot_wrong_params(report->snapshot), id);
    g_autoptr(GString) unit =
        g_string_new(param->unit != NULL ? _(rd6_symbol_for(value, param->unit)) : "");
    g_autoptr(GString) remarks = g_string_new(NULL);
    g_autofree char *title = rd6_param_title(report->snapshot->model, id);

    if ((param->flags & RD6_PARAM_IS_LENGTH) && report->scale.unit != RD6_LENGTH_PULSES)
        g_string_append_printf(unit, " (%s)", rd6_scale_format(report->scale, value).text);
    add_remark(remarks, changed, _("changed"));
    add_remark(remarks, unsaved, _("not saved"));
    add_remark(remarks, wrong, _("out of range"));
    rd6_html_add(html,
                 "<tr class=\"%s\"><td>%s</td><td class=\"r\">%s</td><td class=\"fixed\">%s</td>"
                 "<td class=\"r\">%s</td><td class=\"%s\">%s</td></tr>\n",
                 changed ? "changed" : "", title,
                 rd6_params_text(&report->snapshot->params, id).text, unit->str,
                 has_default ? rd6_param_text(param, param->factory).text : "—",
                 unsaved || wrong ? "fault" : "", remarks->str);
}

void rd6_report_add_parameters(GString *html, const Rd6Report *report)
{
    const Rd6Model *model = report->snapshot->model;

    rd6_html_begin_section(html, "parameters", RD6_SECTION_LONG, _("Parameters"));
    rd6_html_begin_table(
        html, "lrlrl", (const char *[]){_("Parameter"), _("Value"), "", _("Default"), _("Remark")});
    for (guint group = 0; group < model->n_groups; group++) {
        rd6_html_add(html, "<tr class=\"group\"><th colspan=\"5\">%s</th></tr>\n",
                     _(model->groups[group]));
        for (Rd6ParamId id = 0; id < model->n_params; id++) {
            if (rd6_param(model, id)->group == group)
                add_parameter(html, report, id);
        }
    }
    rd6_html_end_table(html);
    rd6_html_element(html, "p class=\"note\"", "%s",
                     model->menus != NULL
                         ? _("These are the module's values in use. The drive does not report "
                             "whether they are saved. Its other parameters are listed in a backup. "
                             "No parameter holds the calibration of the analog input.")
                         : _("These are the values in use. The unit does not report which values "
                             "are saved. Only "
                             "changes made during this connection can be marked as not saved."));
    rd6_html_end_section(html);
}

static void add_length(GString *html, const Rd6Report *report, const char *label, gint64 pulses)
{
    g_autofree char *text = rd6_scale_describe(report->scale, pulses);

    rd6_html_wide_fact(html, label, text);
}

void rd6_report_add_limits(GString *html, const Rd6Report *report)
{
    Rd6Limits limits = rd6_params_limits(&report->snapshot->params);

    if (rd6_params_deltas(report->snapshot->model) == 0)
        return;

    rd6_html_begin_section(html, "limits", RD6_SECTION_SHORT, _("Software Limit Switches"));
    rd6_html_begin_facts(html);
    add_length(html, report, _("Limit switch −"), limits.negative);
    add_length(html, report, _("Limit switch +"), limits.positive);
    add_length(html, report, _("Travel between them"), limits.positive - limits.negative);
    rd6_html_end_facts(html);
    rd6_html_end_section(html);
}

static void add_quantity(GString *html, const Rd6Report *report, const Rd6Quantity *quantity)
{
    const Rd6Snapshot *snapshot = report->snapshot;
    gint64 value = rd6_reading_get(&snapshot->reading, quantity->id);
    Rd6Number number = rd6_quantity_text(snapshot->model, quantity, &snapshot->reading);
    g_autofree char *text = quantity->is_length
                                ? g_strdup(rd6_scale_format(report->scale, value).text)
                                : g_strjoin(" ", number.text, _(quantity->unit), NULL);
    gboolean current =
        !quantity->is_slow || rd6_snapshot_slow_is_fresh(snapshot, snapshot->reading.time_us);

    if (quantity->id == RD6_QUANTITY_POSITION)
        add_length(html, report, _(quantity->label), value);
    else
        rd6_html_fact(html, _(quantity->label), current ? text : "—");
}

static void add_bits(GString *html, const char *label, const Rd6Bit *table, guint bits)
{
    g_autofree char *text = rd6_bits_describe(table, bits);

    rd6_html_wide_fact(html, label, bits != 0 ? text : _("None"));
}

void rd6_report_add_state(GString *html, const Rd6Report *report)
{
    rd6_html_begin_section(html, "state", RD6_SECTION_SHORT,
                           _("Reading at the Time of the Report"));
    rd6_html_begin_facts(html);
    for (const Rd6Quantity *each = report->snapshot->model->quantities; each->key != NULL; each++)
        add_quantity(html, report, each);
    if (report->snapshot->model->states->mask != 0)
        add_bits(html, _("States"), report->snapshot->model->states,
                 report->snapshot->reading.states);
    add_bits(html, _("Alarms"), report->snapshot->model->alarms, report->snapshot->reading.alarms);
    rd6_html_end_facts(html);
    rd6_html_end_section(html);
}

static void add_profibus_values(GString *html, const Rd6Profibus *profibus)
{
    rd6_html_begin_table(
        html, "lrlrr",
        (const char *[]){_("Index"), _("First byte"), _("Parameter"), _("Value"), _("Bytes")});
    for (guint i = 0; i < profibus->count; i++) {
        const Rd6ProfibusValue *entry = &profibus->values[i];
        rd6_html_add(html,
                     "<tr><td>%s</td><td class=\"r\">%u</td><td>%s</td><td class=\"r\">%s</td>"
                     "<td class=\"r bytes\">%s</td></tr>\n",
                     entry->index_text, entry->first_byte,
                     _(rd6_param(profibus->model, entry->id)->label),
                     rd6_integer_text(entry->value).text, entry->hex);
    }
    rd6_html_end_table(html);
    rd6_html_element(html, "p", _("Set_Prm, bytes %d to %d:"), (int)profibus->first_byte,
                     (int)profibus->last_byte);
    rd6_html_element(html, "p class=\"bytes\"", "%s", profibus->set_prm);
}

void rd6_report_add_profibus(GString *html, const Rd6Report *report)
{
    Rd6ParamChange all = {rd6_params_all(report->snapshot->model), report->snapshot->params};
    Rd6Profibus profibus;
    g_autoptr(GError) error = NULL;

    if (!rd6_profibus_applies(&report->snapshot->identity))
        return;
    rd6_html_begin_section(html, "profibus", RD6_SECTION_SHORT, _("Profibus Values for the PLC"));
    rd6_html_element(html, "p", "%s", rd6_profibus_warning(report->snapshot->model));
    g_autofree char *caution = rd6_params_describe_caution(&all.to);
    if (caution != NULL)
        rd6_html_element(html, "p class=\"fault\"", "%s", caution);
    if (rd6_profibus_make(&all, &profibus, &error))
        add_profibus_values(html, &profibus);
    else
        rd6_html_element(html, "p class=\"fault\"", _("No values can be given. %s"),
                         error->message);
    rd6_html_end_section(html);
}
