#include "gui/harness/display.h"

#include "gui/harness/harness.h"
#include "gui/window.h"

#include <X11/Xutil.h>
#include <gdk/x11/gdkx.h>
#include <sys/prctl.h>

static void end_with_parent(gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

GSubprocessLauncher *rd6_gui_new_launcher(GSubprocessFlags flags)
{
    GSubprocessLauncher *launcher = g_subprocess_launcher_new(flags);

    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    return launcher;
}

void rd6_gui_start_display(void)
{
    static GSubprocess *server;
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocessLauncher) launcher =
        rd6_gui_new_launcher(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);

    server = g_subprocess_launcher_spawn(launcher, &error, "Xvfb", "-displayfd", "1", "-screen",
                                         "0", "1366x768x24", "-dpi", "96", "-nolisten", "tcp",
                                         "-noreset", "-extension", "GLX", NULL);
    g_assert_no_error(error);

    g_autoptr(GDataInputStream) lines =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(server));
    g_autofree char *number = g_data_input_stream_read_line(lines, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_nonnull(number);
    g_autofree char *display = g_strconcat(":", number, NULL);
    g_setenv("DISPLAY", display, TRUE);
}

static void free_image(void *image)
{
    XDestroyImage((XImage *)image);
}

cairo_surface_t *rd6_gui_take_picture(void)
{
    static const cairo_user_data_key_t owner;
    GdkSurface *window = gtk_native_get_surface(GTK_NATIVE(rd6_gui_window()));
    Display *display = gdk_x11_display_get_xdisplay(gdk_display_get_default());

    rd6_gui_settle();
    XImage *image = XGetImage(display, DefaultRootWindow(display), 0, 0,
                              MIN(gdk_surface_get_width(window), 1366),
                              MIN(gdk_surface_get_height(window), 768), AllPlanes, ZPixmap);
    cairo_surface_t *picture =
        cairo_image_surface_create_for_data((guchar *)image->data, CAIRO_FORMAT_RGB24, image->width,
                                            image->height, image->bytes_per_line);
    cairo_surface_set_user_data(picture, &owner, image, free_image);
    return picture;
}

static void save_screen(const char *folder, const char *name, const char *ending)
{
    g_autofree char *path = g_strconcat(folder, "/", name, ending, NULL);
    cairo_surface_t *picture = rd6_gui_take_picture();

    g_assert_cmpint(cairo_surface_write_to_png(picture, path), ==, CAIRO_STATUS_SUCCESS);
    cairo_surface_destroy(picture);
}

void rd6_gui_screenshot(const char *name)
{
    const char *folder = g_getenv("RD6_SCREENSHOTS");
    AdwStyleManager *style = adw_style_manager_get_default();

    if (folder == NULL)
        return;
    g_mkdir_with_parents(folder, 0755);
    save_screen(folder, name, ".png");
    adw_style_manager_set_color_scheme(style, ADW_COLOR_SCHEME_FORCE_DARK);
    save_screen(folder, name, "-dark.png");
    adw_style_manager_set_color_scheme(style, ADW_COLOR_SCHEME_DEFAULT);
}
