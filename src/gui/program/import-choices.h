/* The drop-downs of the import dialog. They show how the sheet was understood, and keep what the
 * user has decided. Emits "changed" after each decision. */
#pragma once

#include "program/import.h"

#include <gtk/gtk.h>

#define RD6_TYPE_IMPORT_CHOICES (rd6_import_choices_get_type())
G_DECLARE_FINAL_TYPE(Rd6ImportChoices, rd6_import_choices, RD6, IMPORT_CHOICES, GtkGrid)

/* Takes over `sheet`. Another separator or line of headings replaces it with a new one. */
void rd6_import_choices_set_sheet(Rd6ImportChoices *self, Rd6Sheet *sheet);
Rd6Sheet *rd6_import_choices_get_sheet(Rd6ImportChoices *self);
const Rd6Layout *rd6_import_choices_get(Rd6ImportChoices *self);

/* Shows what is settled, and marks the drop-down that the open question is about. */
void rd6_import_choices_show(Rd6ImportChoices *self, const Rd6Import *import);

/* What to do about such a question in the dialog; may be NULL. */
char *rd6_import_choices_advise(Rd6Ask ask);
