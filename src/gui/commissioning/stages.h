/* The texts, fields and buttons of each step of the commissioning. */
#pragma once

#include "gui/commissioning/form.h"

void rd6_stage_fill(Rd6StageForm *form, Rd6Stage stage);
