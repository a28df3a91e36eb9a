/* The translation macros _(), N_(), C_() and NC_(), bound to our text domain. */
#pragma once

#include "config.h"

#include <glib/gi18n-lib.h>

#define rd6_ngettext(one, many, count) g_dngettext(GETTEXT_PACKAGE, one, many, count)
