#include "parameters/profibus.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"

static void append_word(char *text, gsize size, const char *word)
{
    if (*text != '\0')
        g_strlcat(text, " ", size);
    g_strlcat(text, word, size);
}

static Rd6ProfibusValue encode(const Rd6Model *model, Rd6ParamId id, gint64 value, guint index,
                               guint first_byte)
{
    Rd6ProfibusValue entry = {id, index, first_byte, value, ""};

    for (guint left = rd6_param(model, id)->profibus_bytes; left > 0; left--) {
        char byte[3];
        g_snprintf(byte, sizeof byte, "%02X", (guint)(value >> (8 * (left - 1))) & 0xFF);
        append_word(entry.hex, sizeof entry.hex, byte);
    }
    return entry;
}

gboolean rd6_profibus_make(const Rd6ParamChange *given, Rd6Profibus *profibus, GError **error)
{
    const Rd6Model *model = given->to.model;
    Rd6Params factory = rd6_params_factory(model);
    Rd6Params params = rd6_change_merge(given, &factory);
    guint byte = RD6_SET_PRM_FIRST_BYTE;

    *profibus = (Rd6Profibus){.model = model};
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        if (rd6_param(model, id)->profibus_bytes == 0)
            continue;
        if (!rd6_params_has(given->keys, id)) {
            profibus->assumed |= RD6_PARAM_BIT(id);
            /* A delta's default is the whole travel, which is fewer pulses at a lower scaling. */
            params.value[id] = MIN(params.value[id], rd6_param_max(id, &params));
        }
        if (!rd6_param_check(id, params.value[id], &params, error))
            return FALSE;

        Rd6ProfibusValue entry = encode(model, id, params.value[id], profibus->count, byte);
        append_word(profibus->set_prm, sizeof profibus->set_prm, entry.hex);
        profibus->values[profibus->count++] = entry;
        byte += rd6_param(model, id)->profibus_bytes;
    }
    profibus->last_byte = byte - 1;
    return TRUE;
}

const char *rd6_profibus_warning(void)
{
    return _("When the unit joins the network, a Profibus PLC overwrites all values except the "
             "preset. To prevent this, use the module “Lika RD6-no param” in the PLC project.");
}

char *rd6_profibus_explain_assumed(const Rd6Profibus *profibus)
{
    g_autoptr(GString) keys = g_string_new(NULL);

    if (profibus->assumed == 0)
        return NULL;
    for (Rd6ParamId id = 0; id < profibus->model->n_params; id++) {
        if (rd6_params_has(profibus->assumed, id))
            g_string_append_printf(keys, "%s%s", keys->len > 0 ? ", " : "",
                                   rd6_param(profibus->model, id)->key);
    }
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

        g_string_append_printf(text, "%02X     %-5s  %-23s  %9s  %s%s\n", entry->index, bytes,
                               param->key, rd6_integer_text(entry->value).text, entry->hex,
                               rd6_params_has(profibus->assumed, entry->id) ? " (default)" : "");
    }
    g_string_append_printf(text, "\nSet_Prm, bytes %d-%u:\n%s\n", RD6_SET_PRM_FIRST_BYTE,
                           profibus->last_byte, profibus->set_prm);
    return g_string_free(text, FALSE);
}
