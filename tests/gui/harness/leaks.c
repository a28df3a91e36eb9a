/* The two reports of LeakSanitizer that are not ours. Without a sanitizer nothing here is called.
 */
#include <stddef.h>

#define FIRST_QUARK_TABLE_BYTES (2048 * sizeof(char *))

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the sanitizer's names */
const char *__lsan_default_suppressions(void);
void __sanitizer_malloc_hook(const volatile void *block, size_t size);

/* fontconfig links its patterns by offsets, in which the sanitizer sees no pointers. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so\n";
}

/* GLib abandons its first table of quarks on purpose when it outgrows it. A suppression could only
 * name g_malloc(), which would hide every leak, so that one block is kept reachable instead. */
__attribute__((no_sanitize("address", "undefined"))) void
__sanitizer_malloc_hook(const volatile void *block, size_t size)
{
    static const volatile void *volatile quark_table;

    if (quark_table == NULL && size == FIRST_QUARK_TABLE_BYTES)
        quark_table = block;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
