/* One step of the commissioning: its text, the jog buttons, its fields, what its first button will
 * do, and its buttons. It is filled once, and made anew when its values may have become old. */
#pragma once

#include "gui/commissioning/model.h"

#include <gtk/gtk.h>

#define RD6_TYPE_STAGE_FORM (rd6_stage_form_get_type())
G_DECLARE_FINAL_TYPE(Rd6StageForm, rd6_stage_form, RD6, STAGE_FORM, GtkBox)

/* Completes `action` from the fields. RD6_ERROR_REFUSED means that they are not yet filled in. */
typedef gboolean (*Rd6StageReader)(Rd6StageForm *form, Rd6StageAction *action, GError **error);
/* The text below the fields, for a step that has no action. */
typedef char *(*Rd6StageTeller)(const Rd6Progress *progress, const Rd6Snapshot *snapshot);

Rd6StageForm *rd6_stage_form_new(Rd6Context *context, Rd6Stage stage);
void rd6_stage_form_update(Rd6StageForm *self);
Rd6Context *rd6_stage_form_get_context(Rd6StageForm *self);

/* --- Filling it. All texts are translated, and each `id` is static. --- */

void rd6_stage_form_set_text(Rd6StageForm *self, const char *text);
void rd6_stage_form_show_jog_pad(Rd6StageForm *self);
void rd6_stage_form_set_teller(Rd6StageForm *self, Rd6StageTeller teller);

/* `beside` goes to the right of the unit, and may be NULL. */
GtkEditable *rd6_stage_form_add_field(Rd6StageForm *self, const char *id, const char *label,
                                      const char *text, const char *unit, GtkWidget *beside);
/* The first one is the step's main action. `read` may be NULL. */
void rd6_stage_form_add_action(Rd6StageForm *self, const char *id, const char *label,
                               Rd6StageActionKind kind, Rd6StageReader read);
GtkWidget *rd6_stage_form_add_button(Rd6StageForm *self, const char *id, const char *label,
                                     void (*clicked)(Rd6Context *context));

/* --- Reading it. Errors name the field. --- */

const char *rd6_stage_form_get_text(Rd6StageForm *self, const char *id);
GtkWidget *rd6_stage_form_get_beside(Rd6StageForm *self, const char *id);
gboolean rd6_stage_form_read_decimal(Rd6StageForm *self, const char *id, double *value,
                                     GError **error);
gboolean rd6_stage_form_read_pulses(Rd6StageForm *self, const char *id, Rd6Scale scale,
                                    gint64 *pulses, GError **error);
