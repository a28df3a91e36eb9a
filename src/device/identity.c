#include "device/identity.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "device/bits.h"

/* In the low byte of the model word. */
#define BRAKE 0x80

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

Rd6Identity rd6_identity_decode(const guint16 inputs[RD6_INPUTS_ALL])
{
    return (Rd6Identity){
        .interface_code = (guint8)(inputs[RD6_INPUT_MODEL] >> 8),
        .hardware = (guint8)inputs[RD6_INPUT_MODEL],
        .firmware_major = (guint8)(inputs[RD6_INPUT_FIRMWARE] >> 8),
        .firmware_minor = (guint8)inputs[RD6_INPUT_FIRMWARE],
        .dip_rate = inputs[RD6_INPUT_DIP_RATE],
        .dip_node = inputs[RD6_INPUT_DIP_NODE],
    };
}

char *rd6_identity_model(const Rd6Identity *identity)
{
    const Rd6Interface *known = rd6_interface_by_code(identity->interface_code);

    if (known == NULL)
        return g_strdup_printf(_("Unknown model 0x%02X"), identity->interface_code);
    return g_strconcat("RD6 ", known->name, NULL);
}

char *rd6_identity_firmware(const Rd6Identity *identity)
{
    return g_strdup_printf("%u.%u", identity->firmware_major, identity->firmware_minor);
}

gboolean rd6_identity_check_model(const Rd6Identity *identity, GError **error)
{
    if (rd6_interface_by_code(identity->interface_code) != NULL && (identity->hardware & BRAKE))
        return rd6_fail(
            error, RD6_ERROR_NOT_RD6,
            _("Its model word says that it has a brake, as an RD1xA has. An RD6 has none."));
    if (rd6_interface_by_code(identity->interface_code) != NULL)
        return TRUE;
    return rd6_fail(error, RD6_ERROR_NOT_RD6,
                    _("Its model code is 0x%02X; an RD6 has 0x10 to 0x14."),
                    identity->interface_code);
}

gboolean rd6_identity_check_layout(const Rd6Params *params, const Rd6Reading *reading,
                                   GError **error)
{
    /* An RD6 may hold a value out of range, but then it says so. The guide disagrees with itself
     * on whether the max following error has a bit in the list, so the alarm vouches for that. */
    Rd6ParamSet admitted = rd6_params_from_wrong_list(reading->wrong_list);
    if (reading->alarms & RD6_ALARM_MACHINE_DATA)
        admitted |= RD6_PARAM_BIT(RD6_PARAM_MAX_FOLLOWING_ERROR);

    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++) {
        const Rd6Param *param = rd6_param(id);
        gint64 value = params->value[id];
        if ((value < param->min || value > param->max) && !(admitted & RD6_PARAM_BIT(id))) {
            return rd6_fail(
                error, RD6_ERROR_NOT_RD6,
                _("Its registers are laid out differently: where an RD6 keeps %s, it has %s."),
                param->key, rd6_integer_text(value).text);
        }
    }
    return TRUE;
}
