/* The open program's file: New, Load, Save and Import, none of which loses an edit without asking.
 */
#pragma once

#include "gui/feature.h"
#include "gui/program/model.h"

void rd6_program_files_new(Rd6ProgramModel *model);
void rd6_program_files_load(Rd6ProgramModel *model);
void rd6_program_files_save(Rd6ProgramModel *model);
void rd6_program_files_save_as(Rd6ProgramModel *model);
void rd6_program_files_import(Rd6ProgramModel *model);

/* The hooks of Rd6Feature. */
void rd6_program_files_open(gpointer model, const char *path);
char *rd6_program_files_would_lose(gpointer model, Rd6Leaving leaving);
void rd6_program_files_ask_first(gpointer model, Rd6Leaving leaving, GTask *task);
