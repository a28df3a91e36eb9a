#include "parameters/profibus.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "model/profibus.h"

static void write_hex(char *text, gsize size, const Rd6Bytes *prm, guint offset, guint count)
{
    Rd6Bytes part = rd6_bytes(prm->bytes + offset, count);
    g_autofree char *hex = rd6_bytes_text(&part);

    g_strlcpy(text, hex, size);
}

static gboolean complete(const Rd6ParamChange *given, Rd6Params *params, Rd6ParamSet *assumed,
                         GError **error)
{
    for (Rd6ParamId id = 0; id < params->model->n_params; id++) {
        const Rd6Param *param = rd6_param(params->model, id);

        if (param->profibus_bytes == 0 || (param->flags & RD6_PARAM_IS_READ_ONLY))
            continue;
        if (!rd6_params_has(given->keys, id)) {
            *assumed |= RD6_PARAM_BIT(id);
            /* A delta's default is the whole travel, which is fewer pulses at a lower scaling. */
            params->value[id] = MIN(params->value[id], rd6_param_max(id, params));
        }
        if (!rd6_param_check(id, params->value[id], params, error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_profibus_make(const Rd6ParamChange *given, Rd6Profibus *profibus, GError **error)
{
    const Rd6Model *model = rd6_model_on(given->to.model, RD6_PROTOCOL_PROFIBUS);
    Rd6Params factory = rd6_params_factory(given->to.model);
    Rd6Params params = rd6_change_merge(given, &factory);

    *profibus = (Rd6Profibus){.model = model};
    if (model == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The %s has no Profibus parameters."),
                        params.model->name);
    if (!complete(given, &params, &profibus->assumed, error))
        return FALSE;

    Rd6Bytes prm = rd6_params_to_prm(&params);
    Rd6Block places = rd6_model_block(model, RD6_PROTOCOL_PROFIBUS, RD6_BLOCK_PARAMETERS);
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        const Rd6Location *place = &places.locations[id];
        guint offset = rd6_param_prm_offset(model, id);

        if (offset == 0)
            continue;

        Rd6ProfibusValue *entry = &profibus->values[profibus->count++];
        *entry = (Rd6ProfibusValue){id,
                                    place->area == RD6_AREA_DP_CHANNEL ? (int)place->address : -1,
                                    "--",
                                    offset,
                                    params.value[id],
                                    ""};
        if (entry->index >= 0)
            g_snprintf(entry->index_text, sizeof entry->index_text, "%02X", (guint8)entry->index);
        write_hex(entry->hex, sizeof entry->hex, &prm, offset,
                  rd6_param(model, id)->profibus_bytes);
    }
    /* An actuator's values follow its reserved bytes. An encoder's lie among them. */
    profibus->first_byte =
        model->profibus->mode_offset != 0 ? RD6_PRM_USER : model->profibus->prm.length;
    profibus->last_byte = prm.length - 1;
    write_hex(profibus->set_prm, sizeof profibus->set_prm, &prm, profibus->first_byte,
              prm.length - profibus->first_byte);
    return TRUE;
}

gboolean rd6_profibus_applies(const Rd6Identity *identity)
{
    return identity->model->profibus != NULL || identity->interface_code == RD6_INTERFACE_PROFIBUS;
}

const char *rd6_profibus_warning(const Rd6Model *model)
{
    if (model->writes_together)
        return _("An encoder does not store its scaling and direction. They last only until it is "
                 "switched off, or until the PLC sends its own. Enter them in the PLC project.");
    if (g_str_equal(model->key, "rd5"))
        return _(
            "When the unit joins the network, a Profibus PLC overwrites all values except the "
            "preset. To prevent this, use the module “Lika RD5x-no param” in the PLC project.");
    return _("When the unit joins the network, a Profibus PLC overwrites all values except the "
             "preset. To prevent this, use the module “Lika RD6-no param” in the PLC project.");
}

char *rd6_profibus_explain_assumed(const Rd6Profibus *profibus)
{
    g_autoptr(GString) keys = g_string_new(NULL);

    if (profibus->assumed == 0)
        return NULL;
    for (Rd6ParamId id = 0; rd6_params_next(profibus->assumed, &id); id++)
        g_string_append_printf(keys, "%s%s", keys->len > 0 ? ", " : "",
                               rd6_param(profibus->model, id)->key);
    return g_strdup_printf(
        _("These parameters are not in the file, so their defaults are given: %s."), keys->str);
}

char *rd6_profibus_to_text(const Rd6Profibus *profibus)
{
    GString *text = g_string_new("Index  Bytes  Parameter                    Value  Hex\n");

    for (guint i = 0; i < profibus->count; i++) {
        const Rd6ProfibusValue *entry = &profibus->values[i];
        const Rd6Param *param = rd6_param(profibus->model, entry->id);
        guint last = entry->first_byte + param->profibus_bytes - 1;
        g_autofree char *bytes = last > entry->first_byte
                                     ? g_strdup_printf("%u-%u", entry->first_byte, last)
                                     : g_strdup_printf("%u", last);

        g_string_append_printf(text, "%s     %-5s  %-23s  %9s  %s%s\n", entry->index_text, bytes,
                               param->key, rd6_integer_text(entry->value).text, entry->hex,
                               rd6_params_has(profibus->assumed, entry->id) ? " (default)" : "");
    }
    g_string_append_printf(text, "\nSet_Prm, bytes %u-%u:\n%s\n", profibus->first_byte,
                           profibus->last_byte, profibus->set_prm);
    return g_string_free(text, FALSE);
}
