/* The .prg file. Every error is RD6_ERROR_FILE, and names the file and, if there is one, the line.
 */
#pragma once

#include "program/program.h"

#define RD6_PROGRAM_ENDING ".prg"

Rd6Program *rd6_program_load(const char *path, GError **error);
/* The same for bytes at hand; `path` is for errors. */
Rd6Program *rd6_program_parse(const char *path, const void *bytes, gsize size, GError **error);

char *rd6_program_to_text(const Rd6Program *program);
/* Atomic. Refuses a program whose file would be too large to load again. */
gboolean rd6_program_save(const Rd6Program *program, const char *path, GError **error);
