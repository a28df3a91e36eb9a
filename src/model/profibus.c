#include "model/profibus.h"

#include "base/error.h"
#include "base/i18n.h"
#include "model/registry.h"

static const Rd6Model *model_with_ident(guint ident)
{
    for (const Rd6Model *const *entry = rd6_models; ident != 0 && *entry != NULL; entry++) {
        const Rd6Model *model = rd6_model_on(*entry, RD6_PROTOCOL_PROFIBUS);
        if (model != NULL && model->profibus->ident == ident)
            return model;
    }
    return NULL;
}

const Rd6Model *rd6_model_guess(guint ident, const Rd6Bytes *cfg)
{
    const Rd6Model *found = model_with_ident(ident);

    for (const Rd6Model *const *entry = rd6_models; found == NULL && *entry != NULL; entry++) {
        const Rd6Model *model = rd6_model_on(*entry, RD6_PROTOCOL_PROFIBUS);
        if (model != NULL && model->profibus->may_be(ident, cfg))
            found = model;
    }
    return found;
}

static gboolean check(gconstpointer expected, guint ident, const Rd6Bytes *cfg, GError **error)
{
    const Rd6Model *model = expected;
    const Rd6Model *certain = model_with_ident(ident);
    const Rd6Model *likely = rd6_model_guess(ident, cfg);
    g_autofree char *bytes = rd6_bytes_text(cfg);

    if (certain != NULL ? certain == model
                        : cfg->length == 0 || model->profibus->may_be(ident, cfg))
        return TRUE;
    if (likely != NULL)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The model should be %s, but the unit seems to be %s (ident 0x%04X). "
                          "Choose the model “%s”. Nothing was written."),
                        model->name, likely->name, ident, likely->key);
    return rd6_fail(error, RD6_ERROR_REFUSED,
                    _("The model should be %s, but the unit has the ident 0x%04X and the "
                      "configuration %s. Nothing was written."),
                    model->name, ident, bytes);
}

Rd6DpPlan rd6_model_plan(const Rd6Model *model)
{
    const Rd6DpProfile *profile = model->profibus;

    return (Rd6DpPlan){profile, check, model, .cfg = profile->cfg, .prm = profile->prm};
}

static const Rd6Model *on_profibus(const Rd6Model *model)
{
    const Rd6Model *variant = rd6_model_on(model, RD6_PROTOCOL_PROFIBUS);

    g_assert(variant != NULL);
    return variant;
}

static const Rd6Location *location_of(const Rd6Model *model, Rd6ParamId id)
{
    return &rd6_model_block(on_profibus(model), RD6_PROTOCOL_PROFIBUS, RD6_BLOCK_PARAMETERS)
                .locations[id];
}

guint rd6_param_prm_offset(const Rd6Model *model, Rd6ParamId id)
{
    guint offset = on_profibus(model)->profibus->prm.length;

    if (location_of(model, id)->prm_offset != 0 || rd6_param(model, id)->profibus_bytes == 0)
        return location_of(model, id)->prm_offset;
    for (Rd6ParamId earlier = 0; earlier < id; earlier++)
        offset += rd6_param(model, earlier)->profibus_bytes;
    return offset;
}

Rd6Bytes rd6_params_to_prm(const Rd6Params *params)
{
    const Rd6Model *model = params->model;
    const Rd6DpProfile *profile = on_profibus(model)->profibus;
    Rd6Bytes prm = profile->prm;

    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        guint offset = rd6_param_prm_offset(model, id);

        if (location_of(model, id)->prm_offset != 0)
            rd6_dp_put(profile, location_of(model, id), &prm, offset, params->value[id]);
        else if (offset != 0)
            rd6_bytes_put(&prm, offset, rd6_param(model, id)->profibus_bytes, params->value[id]);
    }
    return prm;
}

Rd6ParamSet rd6_params_from_prm(Rd6Params *params, const Rd6Bytes *prm)
{
    const Rd6Model *model = params->model;
    const Rd6DpProfile *profile = on_profibus(model)->profibus;
    gboolean scaled = profile->mode_offset == 0 || (rd6_bytes_get(prm, profile->mode_offset, 1) &
                                                    RD6_MODE_SCALED) == RD6_MODE_SCALED;
    Rd6ParamSet given = 0;

    if (prm->length != rd6_params_to_prm(params).length)
        return 0;
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        const Rd6Param *param = rd6_param(model, id);
        guint offset = rd6_param_prm_offset(model, id);

        if (offset == 0 || (!scaled && param->role != RD6_ROLE_DIRECTION))
            continue;
        params->value[id] = location_of(model, id)->prm_offset != 0
                                ? rd6_dp_get(profile, location_of(model, id), prm, offset)
                                : rd6_bytes_get(prm, offset, param->profibus_bytes);
        given |= RD6_PARAM_BIT(id);
    }
    return given;
}
