#include "unit/param-store.h"

static void show_unsaved(Rd6ParamStore *self)
{
    Rd6Snapshot *now = &self->status->now;

    now->unsaved = self->written & rd6_params_differences(&now->params, &self->saved);
}

/* The flash cannot be read, so whatever we did not write is taken to be saved. */
void rd6_param_store_accept(Rd6ParamStore *self, const gint64 *values)
{
    Rd6Snapshot *now = &self->status->now;

    now->params = rd6_params_decode(now->model, values);
    now->has_params = TRUE;
    self->saved.model = now->model;
    for (Rd6ParamId id = 0; id < now->model->n_params; id++) {
        if (!rd6_params_has(self->written, id))
            self->saved.value[id] = now->params.value[id];
    }
    self->read_us = rd6_status_now_us(self->status);
    show_unsaved(self);
    rd6_recognizer_observe(self->recognizer);
}

gboolean rd6_param_store_is_recent(Rd6ParamStore *self)
{
    return rd6_status_now_us(self->status) - self->read_us < G_USEC_PER_SEC;
}

void rd6_param_store_touch(Rd6ParamStore *self, Rd6ParamSet set)
{
    self->written |= set;
}

void rd6_param_store_set(Rd6ParamStore *self, Rd6ParamId id, gint64 value)
{
    gint64 before = self->status->now.params.value[id];

    self->status->now.params.value[id] = value;
    show_unsaved(self);
    rd6_recognizer_observe(self->recognizer);
    if (value != before)
        rd6_status_emit(self->status, RD6_EVENT_PARAMETER, id, before, value);
}

void rd6_param_store_forget_writes(Rd6ParamStore *self)
{
    self->saved = self->status->now.params;
    self->written = self->status->now.unsaved = 0;
}
