#include "gui/style.h"

#include "config.h"
#include "gui/template.h"
#include "gui/widgets/light.h"
#include "gui/widgets/notice.h"
#include "gui/widgets/page-holder.h"
#include "gui/widgets/position-entry.h"
#include "gui/widgets/position-label.h"
#include "gui/widgets/wrap-box.h"

#define CSS_FOLDER RD6_RESOURCE_PATH "/css/"

void rd6_style_install(void)
{
    static gboolean installed;

    if (installed)
        return;
    installed = TRUE;

    g_auto(GStrv) names = g_resources_enumerate_children(CSS_FOLDER, 0, NULL);
    for (char **name = names; *name != NULL; name++) {
        g_autofree char *path = g_strconcat(CSS_FOLDER, *name, NULL);
        g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
        gtk_css_provider_load_from_resource(provider, path);
        gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                   GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
    gtk_window_set_default_icon_name(APP_ID);

    g_type_ensure(RD6_TYPE_LIGHT);
    g_type_ensure(RD6_TYPE_NOTICE);
    g_type_ensure(RD6_TYPE_PAGE_HOLDER);
    g_type_ensure(RD6_TYPE_POSITION_ENTRY);
    g_type_ensure(RD6_TYPE_POSITION_LABEL);
    g_type_ensure(RD6_TYPE_WRAP_BOX);
}
