/* Precompiled for clang-tidy, which otherwise spends most of its time on the libraries' headers.
 *
 * Those define five cleanup functions for each of their types, and every check would walk through
 * all of them for each of our files. Declarations are enough for the checks. */
#include <glib.h>

#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup)                                  \
    typedef Type *Type##_autoptr;                                                                  \
    void glib_autoptr_cleanup_##Type(Type **pointer);

#include LIBRARY
