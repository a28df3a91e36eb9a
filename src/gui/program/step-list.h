/* The open program's steps, as a list that makes rows only for those near the view. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_STEP_LIST (rd6_step_list_get_type())
G_DECLARE_FINAL_TYPE(Rd6StepList, rd6_step_list, RD6, STEP_LIST, AdwBin)
