#include "gui/scope/scope.h"

#include "gui/context.h"

struct _Rd6Scope {
    GObject parent_instance;
    Rd6Recorder *recorder;
    Rd6Capture *last;
};

G_DEFINE_FINAL_TYPE(Rd6Scope, rd6_scope, G_TYPE_OBJECT)

static void on_reading(Rd6Scope *self, const Rd6Snapshot *snapshot)
{
    rd6_recorder_add_reading(self->recorder, snapshot);
}

static void on_event(Rd6Scope *self, const Rd6Event *event)
{
    rd6_recorder_add_event(self->recorder, event);
}

static void on_captured(Rd6Capture *capture, gpointer data)
{
    rd6_capture_set(&RD6_SCOPE(data)->last, capture);
}

static void rd6_scope_finalize(GObject *object)
{
    Rd6Scope *self = RD6_SCOPE(object);

    rd6_recorder_free(self->recorder);
    rd6_capture_set(&self->last, NULL);
    G_OBJECT_CLASS(rd6_scope_parent_class)->finalize(object);
}

static void rd6_scope_class_init(Rd6ScopeClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_scope_finalize;
}

static void rd6_scope_init(Rd6Scope *self)
{
    Rd6Session *session = rd6_context_get_session(rd6_context_get());

    self->recorder = rd6_recorder_new(rd6_clock_real(), RD6_TRACE_CAPACITY, on_captured, self);
    g_signal_connect_object(session, "reading", G_CALLBACK(on_reading), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "event", G_CALLBACK(on_event), self, G_CONNECT_SWAPPED);
}

Rd6Scope *rd6_scope_get(void)
{
    return rd6_context_get_model(rd6_context_get(), RD6_TYPE_SCOPE);
}

Rd6Recorder *rd6_scope_get_recorder(Rd6Scope *self)
{
    return self->recorder;
}

const Rd6History *rd6_scope_get_history(Rd6Scope *self)
{
    return rd6_recorder_get_history(self->recorder);
}

Rd6Capture *rd6_scope_get_last_capture(Rd6Scope *self)
{
    return self->last;
}
