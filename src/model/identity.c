#include "model/identity.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "model/bits.h"

static const Rd6Interface interfaces[] = {
    {RD6_INTERFACE_MODBUS, "MB", "Modbus"},     {RD6_INTERFACE_PROFIBUS, "PB", "Profibus"},
    {RD6_INTERFACE_CANOPEN, "CB", "CANopen"},   {RD6_INTERFACE_POWERLINK, "PL", "POWERLINK"},
    {RD6_INTERFACE_ETHERCAT, "EC", "EtherCAT"},
};

const Rd6Interface *rd6_interface_by_code(guint code)
{
    for (gsize i = 0; i < G_N_ELEMENTS(interfaces); i++) {
        if (interfaces[i].code == code)
            return &interfaces[i];
    }
    return NULL;
}

const Rd6Interface *rd6_interface_by_key(const char *key)
{
    for (gsize i = 0; i < G_N_ELEMENTS(interfaces); i++) {
        if (g_ascii_strcasecmp(interfaces[i].key, key) == 0)
            return &interfaces[i];
    }
    return NULL;
}

static guint16 value_of(Rd6Field field, Rd6Block block, const gint64 *values)
{
    for (guint i = 0; i < block.count; i++) {
        if (block.locations[i].field == field)
            return (guint16)values[i];
    }
    return 0;
}

static Rd6Identity decode_decimals(Rd6Identity identity, Rd6Block block, const gint64 *values)
{
    Rd6Decimal *mark = identity.marks;

    for (guint i = 0; i < block.count; i++) {
        if (block.locations[i].field == RD6_FIELD_MARK)
            *mark++ = values[i];
        else if (block.locations[i].field == RD6_FIELD_FIRMWARE)
            identity.software = values[i];
    }
    return identity;
}

Rd6Identity rd6_identity_decode(const Rd6Model *model, guint node, Rd6Block block,
                                const gint64 *values)
{
    if (model->menus != NULL)
        return decode_decimals((Rd6Identity){model, .node = node}, block, values);

    guint16 model_word = value_of(RD6_FIELD_MODEL, block, values);
    guint16 firmware = value_of(RD6_FIELD_FIRMWARE, block, values);

    return (Rd6Identity){
        .model = model,
        .interface_code = (guint8)(model_word >> 8),
        .hardware = (guint8)model_word,
        .firmware_major = (guint8)(firmware >> 8),
        .firmware_minor = (guint8)firmware,
    };
}

gboolean rd6_identity_has_hardware(const Rd6Identity *identity)
{
    return rd6_model_can(identity->model, RD6_CAN_MOVE, NULL);
}

char *rd6_identity_model(const Rd6Identity *identity)
{
    const Rd6Model *model = identity->model;

    return model->name_variant != NULL ? model->name_variant(identity) : g_strdup(model->name);
}

char *rd6_identity_firmware(const Rd6Identity *identity)
{
    if (identity->model->menus != NULL)
        return g_strdup(rd6_decimal_exact_text(identity->software).text);
    return g_strdup_printf("%u.%u", identity->firmware_major, identity->firmware_minor);
}

gboolean rd6_identity_check_model(const Rd6Identity *identity, GError **error)
{
    return identity->model->check_identity(identity, error);
}

gboolean rd6_identity_check_layout(const Rd6Params *params, const Rd6Reading *reading,
                                   GError **error)
{
    const Rd6Model *model = params->model;
    /* A unit may hold a value out of range, but then it says so. */
    Rd6ParamSet admitted = rd6_params_from_wrong_list(model, reading->wrong_list);
    if (reading->alarms & RD6_ALARM_MACHINE_DATA)
        admitted |= rd6_params_with_flag(model, RD6_PARAM_MAY_BE_UNLISTED);

    /* A number means the same in every drive that has passed check_identity(). */
    for (Rd6ParamId id = 0; model->menus == NULL && id < model->n_params; id++) {
        const Rd6Param *param = rd6_param(model, id);
        gint64 value = params->value[id];
        if ((value < param->min || value > param->max) && !(admitted & RD6_PARAM_BIT(id))) {
            return rd6_fail(
                error, RD6_ERROR_WRONG_MODEL,
                _("Its register layout is different: where the %s stores %s, it has the value %s."),
                model->name, param->key, rd6_integer_text(value).text);
        }
    }
    return TRUE;
}
