/* The parameter file that is open in the window, with its edits.
 * Signals: "changed" (); "replaced" () when another file, or none, takes its place. */
#pragma once

#include "gui/context.h"
#include "parameters/file.h"

G_DECLARE_FINAL_TYPE(Rd6ParamDocument, rd6_param_document, RD6, PARAM_DOCUMENT, GObject)

Rd6ParamDocument *rd6_param_document_get(Rd6Context *context);

/* NULL if none is open, and while the open one is for another model than the unit. */
const Rd6ParamFile *rd6_param_document_get_file(Rd6ParamDocument *self);
char *rd6_param_document_get_name(Rd6ParamDocument *self);
gboolean rd6_param_document_is_edited(Rd6ParamDocument *self);

/* Each asks first if edits would be lost. A file that cannot be read leaves the open one, and is
 * reported through the writer. */
void rd6_param_document_open(Rd6ParamDocument *self, const char *path);
void rd6_param_document_start_new(Rd6ParamDocument *self);
void rd6_param_document_close(Rd6ParamDocument *self);

/* A value as it is typed. An empty one takes the key out of the file. */
const char *rd6_param_document_get_text(Rd6ParamDocument *self, Rd6ParamId id);
void rd6_param_document_set_text(Rd6ParamDocument *self, Rd6ParamId id, const char *text);

/* Whether one value, or each, is a number in its range. */
gboolean rd6_param_document_check_value(Rd6ParamDocument *self, Rd6ParamId id, GError **error);
gboolean rd6_param_document_check(Rd6ParamDocument *self, GError **error);

gboolean rd6_param_document_save(Rd6ParamDocument *self, const char *path, GError **error);
