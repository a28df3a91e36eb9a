/* The text of a parameter file, in both directions. For file.c only. */
#pragma once

#include "parameters/file.h"

/* `text` is from files/text.h. Ranges are not checked. `model` may be NULL. */
Rd6ParamFile *rd6_param_file_parse(const Rd6Model *model, const char *path, const char *text,
                                   GError **error);

/* Whether a file for `model` can be used for `expected`. `path` may be NULL. */
gboolean rd6_param_file_check_model(const char *path, const Rd6Model *model,
                                    const Rd6Model *expected, GError **error);

char *rd6_param_file_to_text(const Rd6ParamFile *file);
