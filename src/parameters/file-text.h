/* The text of a parameter file, in both directions. For file.c only. */
#pragma once

#include "parameters/file.h"

/* `text` is from files/text.h. Ranges are not checked. */
Rd6ParamFile *rd6_param_file_parse(const char *path, const char *text, GError **error);

char *rd6_param_file_to_text(const Rd6ParamFile *file);
