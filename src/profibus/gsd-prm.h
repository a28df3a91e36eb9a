/* The statements of a GSD file that make up the user parameter bytes. Each function reads what
 * follows its keyword. */
#pragma once

#include "profibus/gsd-scanner.h"

/* The user parameters of the station or of a module, while they are read. Begin with all zero. */
typedef struct {
    Rd6Bytes constants;
    Rd6Bytes mask, bits; /* of the fields, which lie over the constants */
    gint64 stated_length;
} Rd6GsdPrm;

/* ExtUserPrmData. `fields` keeps the definition under its number, and frees it with g_free(). */
gboolean rd6_gsd_read_field(Rd6GsdScanner *scanner, GHashTable *fields, GError **error);
/* Ext_User_Prm_Data_Ref */
gboolean rd6_gsd_read_reference(Rd6GsdScanner *scanner, GHashTable *fields, Rd6GsdPrm *prm,
                                GError **error);
/* Ext_User_Prm_Data_Const */
gboolean rd6_gsd_read_constants(Rd6GsdScanner *scanner, Rd6GsdPrm *prm, GError **error);

/* The bytes, with the default of each field. */
Rd6Bytes rd6_gsd_prm_finish(const Rd6GsdPrm *prm);
