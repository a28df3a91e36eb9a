#include "unit/event.h"

#include "base/i18n.h"
#include "base/number.h"
#include "model/bits.h"
#include "model/parameters.h"
#include "model/values.h"

static const char *const plain_texts[] = {
    [RD6_EVENT_CONNECTED] = N_("Connected"),
    [RD6_EVENT_DISCONNECTED] = N_("Disconnected"),
    [RD6_EVENT_LINK_LOST] = N_("Connection lost"),
    [RD6_EVENT_LINK_BACK] = N_("Connection restored"),
    [RD6_EVENT_CONTROL_TAKEN] = N_("PC control taken"),
    [RD6_EVENT_CONTROL_RETURNED] = N_("PC control returned to the PLC"),
    [RD6_EVENT_CONTROL_LOST] = N_("The unit dropped PC control"),
    [RD6_EVENT_STOP] = N_("Stop"),
    [RD6_EVENT_EMERGENCY] = N_("Emergency"),
    [RD6_EVENT_EMERGENCY_RELEASED] = N_("Emergency released"),
    [RD6_EVENT_RESET] = N_("Reset alarm"),
    [RD6_EVENT_SAVED] = N_("Parameters saved"),
    [RD6_EVENT_DEFAULTS] = N_("Defaults loaded"),
};

static char *describe_parameter(const Rd6Event *event)
{
    const Rd6Param *param = rd6_param(event->model, event->subject);
    Rd6Scale scale = param->flags & RD6_PARAM_IS_LENGTH ? event->scale : RD6_SCALE_PULSES;
    g_autofree char *title = rd6_param_title(event->model, event->subject);

    if (param->decimals > 0)
        return g_strdup_printf(_("%s changed from %s to %s"), title,
                               rd6_param_text(param, event->before).text,
                               rd6_param_text(param, event->value).text);
    return g_strdup_printf(_("%s changed from %s to %s"), title,
                           rd6_scale_text(scale, event->before).text,
                           rd6_scale_brief(scale, event->value).text);
}

char *rd6_event_describe(const Rd6Event *event)
{
    Rd6Number before = rd6_scale_text(event->scale, event->before);
    Rd6LengthText value = rd6_scale_format(event->scale, event->value);

    switch (event->kind) {
    case RD6_EVENT_ALARM_RAISED:
    case RD6_EVENT_ALARM_CLEARED: {
        g_autofree char *alarm = rd6_bits_describe(event->model->alarms, event->subject);
        return g_strdup_printf(event->kind == RD6_EVENT_ALARM_RAISED ? _("Alarm raised: %s")
                                                                     : _("Alarm cleared: %s"),
                               alarm);
    }
    case RD6_EVENT_TORQUE:
        return g_strdup(event->value ? _("Torque released") : _("Torque held"));
    case RD6_EVENT_JOG:
        return g_strdup(event->value > 0 ? _("Jog +") : _("Jog −"));
    case RD6_EVENT_STEP:
        return g_strdup_printf(_("Jog step from %s to %s"), before.text, value.text);
    case RD6_EVENT_MOVE:
        return g_strdup_printf(_("Move from %s to %s"), before.text, value.text);
    case RD6_EVENT_RETARGET:
        return g_strdup_printf(_("Target changed from %s to %s"), before.text, value.text);
    case RD6_EVENT_PARAMETER:
        return describe_parameter(event);
    case RD6_EVENT_PRESET:
        return g_strdup_printf(_("Preset set: position %s became %s"), before.text, value.text);
    case RD6_EVENT_STALL:
        return g_strdup_printf(_("The axis stalled at %s"),
                               rd6_scale_format(event->scale, event->before).text);
    default:
        return g_strdup(_(plain_texts[event->kind]));
    }
}
