/* The states and the alarms that are set, a line each, to be seen beside a running program. */
#pragma once

#include "gui/page.h"

#define RD6_TYPE_STATE_SUMMARY (rd6_state_summary_get_type())
G_DECLARE_FINAL_TYPE(Rd6StateSummary, rd6_state_summary, RD6, STATE_SUMMARY, Rd6Page)
