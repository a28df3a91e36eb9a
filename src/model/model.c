#include "model/model.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

const char *rd6_model_text(const Rd6Model *model, Rd6TextId id)
{
    static const char *const usual[RD6_N_TEXTS] = {
        [RD6_TEXT_MOVING] = N_("Moving"),
        [RD6_TEXT_IDLE] = N_("Watching only"),
        [RD6_TEXT_RESTORING] = N_("These values are written and read back. The preset is not "
                                  "restored, and nothing is saved yet."),
        [RD6_TEXT_RESTORED] = N_("The unit holds these values."),
    };
    const char *text =
        model->texts != NULL && model->texts[id] != NULL ? model->texts[id] : usual[id];

    return text != NULL ? _(text) : NULL;
}

static const char *find_own_refusal(const Rd6Model *model, Rd6Abilities missing)
{
    if (missing & RD6_CAN_MOVE)
        return rd6_model_text(model, RD6_TEXT_NO_HALTS);
    if (missing == RD6_CAN_SAVE)
        return rd6_model_text(model, RD6_TEXT_NO_SAVE);
    return missing == RD6_CAN_SET_ADDRESS ? rd6_model_text(model, RD6_TEXT_NO_SET_ADDRESS) : NULL;
}

gboolean rd6_model_can(const Rd6Model *model, Rd6Abilities abilities, GError **error)
{
    Rd6Abilities missing = abilities & ~model->abilities;
    const char *own = error != NULL ? find_own_refusal(model, missing) : NULL;

    if (own != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, "%s", own);
    if (missing & RD6_CAN_MOVE)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The %s cannot move an axis."), model->name);
    if (missing & RD6_CAN_PRESET)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The %s has no preset."), model->name);
    if (missing & RD6_CAN_BROWSE)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("This is only for a Unidrive, and not for the %s."), model->name);
    if (missing & RD6_CAN_SAVE)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The %s has no Save command."), model->name);
    if (missing & RD6_CAN_LOAD_DEFAULTS)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The %s cannot load defaults."), model->name);
    if (missing & RD6_CAN_SET_ADDRESS)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The address of the %s is set only by its switches."), model->name);
    return missing == 0 ||
           rd6_fail(error, RD6_ERROR_INVALID,
                    _("This program cannot upgrade the firmware of the %s."), model->name);
}

const Rd6Param *rd6_param(const Rd6Model *model, Rd6ParamId id)
{
    g_assert(id < model->n_params);
    return &model->params[id];
}

Rd6ParamId rd6_param_id(const Rd6Model *model, Rd6ParamRole role)
{
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        if (model->params[id].role == role)
            return id;
    }
    return RD6_NO_PARAM;
}

gboolean rd6_param_by_key(const Rd6Model *model, const char *key, Rd6ParamId *id, GError **error)
{
    g_autofree char *plain = g_strdelimit(g_strstrip(g_ascii_strdown(key, -1)), "_ ", '-');
    g_autoptr(GString) keys = g_string_new(NULL);

    for (*id = 0; *id < model->n_params; ++*id) {
        if (g_str_equal(model->params[*id].key, plain))
            return TRUE;
        g_string_append_printf(keys, "%s%s", *id > 0 ? ", " : "", model->params[*id].key);
    }
    if (model->menus != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” is not a parameter of the module, so it can be changed only at the "
                          "keypad. The module has these: %s."),
                        rd6_excerpt(key).text, keys->str);
    return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a parameter. The keys are: %s."),
                    rd6_excerpt(key).text, keys->str);
}

const Rd6Quantity *rd6_quantity(const Rd6Model *model, Rd6QuantityId id)
{
    for (const Rd6Quantity *quantity = model->quantities; quantity->key != NULL; quantity++) {
        if (quantity->id == id)
            return quantity;
    }
    return NULL;
}

Rd6Block rd6_model_block(const Rd6Model *model, Rd6ProtocolId protocol, Rd6BlockKind kind)
{
    return model->blocks[protocol][kind];
}

const Rd6Location *rd6_model_location_at(const Rd6Model *model, Rd6ProtocolId protocol, guint area,
                                         guint address)
{
    for (Rd6BlockKind kind = RD6_BLOCK_IDENTITY; kind < RD6_N_BLOCKS; kind++) {
        Rd6Block block = rd6_model_block(model, protocol, kind);
        for (guint i = 0; i < block.count; i++) {
            const Rd6Location *at = &block.locations[i];
            if (at->area == area && address >= at->address &&
                address < at->address + rd6_type_words(at->type))
                return at;
        }
    }
    return NULL;
}

const char *rd6_location_label(const Rd6Model *model, Rd6ProtocolId protocol,
                               const Rd6Location *location)
{
    Rd6Block block = rd6_model_block(model, protocol, RD6_BLOCK_PARAMETERS);

    if (location->label != NULL)
        return location->label;
    return rd6_param(model, (Rd6ParamId)(location - block.locations))->label;
}

const Rd6Model *rd6_model_on(const Rd6Model *model, Rd6ProtocolId protocol)
{
    while (model != NULL && model->blocks[protocol][RD6_BLOCK_FAST_READING].count == 0)
        model = model->variant;
    return model;
}

gboolean rd6_model_is(const Rd6Model *a, const Rd6Model *b)
{
    return g_str_equal(a->key, b->key);
}
