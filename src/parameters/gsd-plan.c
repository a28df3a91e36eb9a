#include "parameters/gsd-plan.h"

#include "base/i18n.h"

#include <string.h>

static gboolean says_no_param(const char *name)
{
    return g_regex_match_simple("no[ _-]*par", name, G_REGEX_CASELESS, 0);
}

static gboolean check_module(const Rd6Model *model, const Rd6Gsd *gsd, const Rd6GsdModule *module,
                             GError **error)
{
    const Rd6DpProfile *profile = model->profibus;
    guint length = RD6_PRM_USER + rd6_gsd_user_prm(gsd, module).length;
    guint inputs, outputs, our_inputs, our_outputs;

    rd6_dp_cfg_lengths(&module->cfg, &inputs, &outputs);
    rd6_dp_cfg_lengths(&profile->cfg, &our_inputs, &our_outputs);
    if (inputs != our_inputs || outputs != our_outputs)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The module “%s” has %u bytes in and %u out, but the %s needs one with "
                          "%u and %u."),
                        module->name, inputs, outputs, model->name, our_inputs, our_outputs);
    if (profile->mode_offset != 0 && length != profile->prm.length)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The module “%s” has %u bytes of parameters, but the %s needs one of "
                          "class 2 with %u."),
                        module->name, length - RD6_PRM_USER, model->name,
                        profile->prm.length - RD6_PRM_USER);
    if (profile->mode_offset == 0 && length > profile->prm.length && !says_no_param(module->name))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The module “%s” would overwrite the unit's parameters. Choose the "
                          "module “no param”."),
                        module->name);
    return TRUE;
}

GStrv rd6_gsd_list_fitting(const Rd6Model *model, const Rd6Gsd *gsd, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (guint i = 0; i < gsd->modules->len; i++) {
        const Rd6GsdModule *module = gsd->modules->pdata[i];

        if (check_module(model, gsd, module, NULL))
            g_strv_builder_add(builder, module->name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    if (*names != NULL)
        return g_steal_pointer(&names);
    rd6_set_error(error, RD6_ERROR_INVALID,
                  model->profibus->mode_offset != 0
                      ? _("The GSD file of “%s” has no module of class 2 that fits the %s.")
                      : _("The GSD file of “%s” has no module “no param” that fits the %s."),
                  gsd->model, model->name);
    return NULL;
}

gboolean rd6_gsd_plan(const Rd6Model *model, const Rd6Gsd *gsd, const char *module, guint baud,
                      Rd6DpPlan *plan, GError **error)
{
    *plan = rd6_model_plan(model);
    if (gsd == NULL)
        return module == NULL || rd6_fail(error, RD6_ERROR_INVALID,
                                          _("A module can be chosen only from a GSD file."));

    g_auto(GStrv) fitting = NULL;
    if (module == NULL && (fitting = rd6_gsd_list_fitting(model, gsd, error)) == NULL)
        return FALSE;

    const Rd6GsdModule *chosen =
        rd6_gsd_find_module(gsd, module != NULL ? module : *fitting, error);
    if (chosen == NULL || !check_module(model, gsd, chosen, error))
        return FALSE;
    if (gsd->rates->len > 0 && !rd6_gsd_has_rate(gsd, baud))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The GSD file says that the unit cannot work at %u baud."), baud);

    Rd6Bytes user = rd6_gsd_user_prm(gsd, chosen);
    plan->has_ident = TRUE;
    plan->ident = gsd->ident;
    plan->cfg = chosen->cfg;
    plan->prm.length = RD6_PRM_USER + user.length;
    memcpy(plan->prm.bytes + RD6_PRM_USER, user.bytes, user.length);
    return TRUE;
}

gboolean rd6_gsd_plan_from_file(const Rd6Model *model, const char *path, const char *module,
                                guint baud, Rd6DpPlan *plan, GError **error)
{
    g_autoptr(Rd6Gsd) gsd = NULL;

    return (path == NULL || (gsd = rd6_gsd_load(path, error)) != NULL) &&
           rd6_gsd_plan(model, gsd, module, baud, plan, error);
}

static char *explain(const char *opening, const Rd6DpPlan *plans, guint count)
{
    gboolean has_encoder = FALSE, has_actuator = FALSE, is_assumed = FALSE;
    GString *text = g_string_new(opening);

    for (const Rd6DpPlan *plan = plans; plan < plans + count; plan++) {
        gboolean is_encoder = plan->profile->mode_offset != 0;

        has_encoder |= is_encoder;
        has_actuator |= !is_encoder;
        is_assumed |= !is_encoder && !plan->has_ident;
    }

    const char *const sentences[] = {
        _("No other master may be connected. One that runs faster than 500000 baud may not be "
          "heard."),
        has_encoder ? _("The encoder keeps its scaling if it reports it. Otherwise it counts at "
                        "its physical resolution until the PLC sends a scaling again.")
                    : NULL,
        has_actuator ? _("The unit is in emergency when this program connects and after it "
                         "disconnects, and the motor then has no torque. Secure the load.")
                     : NULL,
        is_assumed
            ? _("Without a GSD file, the module “no param” is assumed to be three zero bytes.")
            : NULL,
    };
    for (gsize i = 0; i < G_N_ELEMENTS(sentences); i++) {
        if (sentences[i] != NULL)
            g_string_append_printf(text, " %s", sentences[i]);
    }
    return g_string_free(text, FALSE);
}

char *rd6_plan_explain(const Rd6DpPlan *plan, guint node)
{
    g_autofree char *opening =
        g_strdup_printf(_("This computer becomes the Profibus master of node %u."), node);

    return explain(opening, plan, 1);
}

char *rd6_plans_explain(const Rd6DpPlan *plans, guint count)
{
    return explain(_("This computer becomes the master of each Profibus unit of the machine."),
                   plans, count);
}
