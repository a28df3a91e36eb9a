/* The choice of the window's language, which takes effect at once. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_LANGUAGE_GROUP (rd6_language_group_get_type())
G_DECLARE_FINAL_TYPE(Rd6LanguageGroup, rd6_language_group, RD6, LANGUAGE_GROUP, AdwPreferencesGroup)
