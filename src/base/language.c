#include "base/language.h"

#include "base/i18n.h"
#include "base/system.h"

#include <string.h>

const Rd6Language rd6_languages[] = {{"en", "English"}, {"it", "Italiano"}, {NULL, NULL}};

static const Rd6Language *system_language = rd6_languages;
static const Rd6Language *current = rd6_languages;

/* Takes "it" as well as "it_IT.UTF-8". */
static const Rd6Language *find(const char *name)
{
    for (const Rd6Language *language = rd6_languages; language->code != NULL; language++) {
        if (g_str_has_prefix(name, language->code) &&
            !g_ascii_isalpha(name[strlen(language->code)]))
            return language;
    }
    return NULL;
}

/* Beside the program, so that a build folder and an unpacked zip work wherever they are. */
static char *find_catalogues(void)
{
    static const char *const places[] = {"../share/locale", "share/locale", "../../po", "../po"};
    g_autofree char *program = rd6_program_folder();

    for (gsize i = 0; program != NULL && i < G_N_ELEMENTS(places); i++) {
        g_autofree char *folder = g_canonicalize_filename(places[i], program);
        g_autofree char *catalogue = g_build_filename(folder, rd6_languages[1].code, "LC_MESSAGES",
                                                      GETTEXT_PACKAGE ".mo", NULL);
        if (g_file_test(catalogue, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&folder);
    }
    return g_strdup(LOCALEDIR);
}

void rd6_language_init(void)
{
    g_autofree char *folder = find_catalogues();
    const Rd6Language *found = NULL;

    for (const char *const *name = g_get_language_names(); found == NULL && *name != NULL; name++)
        found = find(*name);
    system_language = found != NULL ? found : rd6_languages;

    rd6_system_bind_catalogues(folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    /* At its first look-up GLib gives up translating for good if the default domain has no
     * catalogue then, as ours has none in English. So that look-up comes before we set the domain.
     */
    const char *volatile first = g_dgettext(GETTEXT_PACKAGE, "");
    (void)first;
    rd6_language_set("");
}

void rd6_language_set(const char *code)
{
    const Rd6Language *found = find(code);

    current = found != NULL ? found : system_language;
    rd6_system_set_language(current->code);
    /* This also empties gettext's cache. */
    textdomain(GETTEXT_PACKAGE);
}

const Rd6Language *rd6_language_get(void)
{
    return current;
}
