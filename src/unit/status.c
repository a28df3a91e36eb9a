#include "unit/status.h"

#include "base/i18n.h"

void rd6_status_init(Rd6Status *self, Rd6Requests *requests, const Rd6Observer *observer)
{
    self->requests = requests;
    self->clock = requests->clock;
    if (observer != NULL)
        self->observer = *observer;
}

void rd6_status_clear(Rd6Status *self)
{
    g_clear_error(&self->void_reason);
}

void rd6_status_reset(Rd6Status *self, const Rd6Model *model, const Rd6Settings *settings,
                      const char *port)
{
    Rd6Snapshot blank = {
        .settings = *settings, .model = model, .identity.model = model, .params.model = model};

    g_strlcpy(blank.port, port, sizeof blank.port);
    blank.axis.epoch = self->now.axis.epoch;
    self->now = blank;
}

gint64 rd6_status_now_us(Rd6Status *self)
{
    return rd6_clock_now_us(self->clock);
}

gboolean rd6_status_allows(Rd6Status *self, Rd6Need need, GError **error)
{
    return rd6_snapshot_allows(&self->now, need, error);
}

void rd6_status_publish(Rd6Status *self)
{
    if (self->observer.changed != NULL)
        self->observer.changed(&self->now, self->observer.data);
}

void rd6_status_publish_reading(Rd6Status *self)
{
    if (self->observer.reading != NULL)
        self->observer.reading(&self->now, self->observer.data);
}

void rd6_status_publish_frame(Rd6Status *self, const Rd6Frame *frame)
{
    Rd6Frame named = *frame;

    named.model = self->now.model;
    /* Until the unit is identified again, it may be that of another axis. */
    if (self->now.link == RD6_LINK_ONLINE) {
        Rd6Scale scale = rd6_snapshot_scale(&self->now);

        named.length_unit = (guint8)scale.unit;
        named.per_pulse = scale.per_pulse;
    }
    if (self->observer.frame != NULL)
        self->observer.frame(&named, self->observer.data);
}

void rd6_status_emit(Rd6Status *self, Rd6EventKind kind, guint subject, gint64 before, gint64 value)
{
    Rd6Event event = {rd6_status_now_us(self),
                      kind,
                      subject,
                      before,
                      value,
                      self->now.model,
                      rd6_snapshot_scale(&self->now),
                      self->now.axis.epoch};

    if (self->observer.event != NULL)
        self->observer.event(&event, self->observer.data);
}

void rd6_status_set_problem(Rd6Status *self, const char *format, ...)
{
    const char *end;
    va_list args;

    self->problem_msgid = NULL;
    va_start(args, format);
    g_vsnprintf(self->now.problem, sizeof self->now.problem, format, args);
    va_end(args);
    g_utf8_validate(self->now.problem, -1, &end);
    self->now.problem[end - self->now.problem] = '\0';
}

void rd6_status_set_fixed_problem(Rd6Status *self, const char *msgid)
{
    rd6_status_set_problem(self, "%s", _(msgid));
    self->problem_msgid = msgid;
}

void rd6_status_clear_problem(Rd6Status *self)
{
    rd6_status_set_problem(self, "%s", "");
}

void rd6_status_translate_problem(Rd6Status *self)
{
    if (self->problem_msgid != NULL)
        rd6_status_set_fixed_problem(self, self->problem_msgid);
}

void rd6_status_explain_void(Rd6Status *self, Rd6Error code, const char *reason)
{
    g_clear_error(&self->void_reason);
    self->void_reason = g_error_new_literal(RD6_ERROR, (int)code, reason);
    self->now.motion = RD6_MOTION_NONE;
    if (self->hook != NULL)
        self->hook(self->void_reason, self->hook_data);
}

void rd6_status_interrupt(Rd6Status *self, Rd6Error code, const char *reason)
{
    rd6_requests_void_tickets(self->requests);
    rd6_status_explain_void(self, code, reason);
}

gboolean rd6_status_check_ticket(Rd6Status *self, GError **error)
{
    if (self->ticket == rd6_requests_valid_ticket(self->requests))
        return TRUE;
    if (self->void_reason == NULL)
        return rd6_fail(error, RD6_ERROR_STOPPED, _("Stopped."));
    g_propagate_error(error, g_error_copy(self->void_reason));
    return FALSE;
}
