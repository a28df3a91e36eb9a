/* Finding units on a simulated line. */
#include "support/rig.h"
#include "unit/scan.h"

typedef struct {
    Rig *rig;
    GString *found;
    gint64 first_us;
    Rd6ScanProgress progress;
    GCancellable *cancel_on_find;
} Scanning;

static void on_found(const Rd6Found *found, gpointer data)
{
    Scanning *scanning = data;
    g_autofree char *settings = rd6_settings_describe(&found->settings);

    if (scanning->found->len == 0)
        scanning->first_us = rig_now_us(scanning->rig);
    g_string_append_printf(scanning->found, "%u %s %s\n", found->settings.node, settings,
                           !found->answers     ? "unreadable"
                           : found->fits_model ? "rd6"
                                               : "other");
    if (found->fault != NULL)
        g_string_append_printf(scanning->found, "%.27s\n", found->fault);
    g_cancellable_cancel(scanning->cancel_on_find);
}

static void on_progress(const Rd6ScanProgress *progress, gpointer data)
{
    ((Scanning *)data)->progress = *progress;
}

static gboolean scan(Scanning *scanning, gboolean all, GError **error)
{
    return rd6_scan(scanning->rig->connector, &RD6_SETTINGS_FACTORY, all,
                    &(Rd6ScanObserver){on_found, on_progress, NULL, scanning},
                    scanning->cancel_on_find, error);
}

static void test_scan_finds_all(void)
{
    const guint8 nodes[] = {1, 7, 100, 247};
    g_autoptr(Rig) rig = rig_new_bus(nodes, 4, RD6_INTERFACE_MODBUS);
    g_autoptr(GString) found = g_string_new(NULL);
    Scanning scanning = {rig, found};
    gint64 start_us = rig_now_us(rig);

    rig_sim(rig, "node 7 model rd5");
    rig_sim(rig, "node 100 model other");
    rig_sim(rig, "echo on");
    ASSERT_OK(scan(&scanning, FALSE, &error));
    g_assert_cmpstr(found->str, ==,
                    "1 9600-8E1 rd6\n7 9600-8E1 other\n100 9600-8E1 other\n247 9600-8E1 rd6\n");
    g_assert_cmpint(scanning.first_us - start_us, <, RD6_MS(1000));
    g_assert_cmpint(rig_now_us(rig) - start_us, <, RD6_MS(20000));
    g_assert_cmpuint(scanning.progress.done, ==, 247);
    g_assert_cmpuint(scanning.progress.total, ==, 247);
    for (gsize i = 0; i < sizeof nodes; i++)
        g_assert_cmpuint(rd6_sim_inspect(rig->sim, nodes[i]).writes, ==, 0);
}

static void test_scan_other_settings(void)
{
    g_autoptr(Rig) rig = rig_new();
    g_autoptr(GString) found = g_string_new(NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Scanning scanning = {rig, found, .cancel_on_find = cancellable};
    gint64 start_us = rig_now_us(rig);

    rig_sim(rig, "line 115200 odd");
    ASSERT_FAILS(scan(&scanning, TRUE, &error), RD6_ERROR_STOPPED, "");
    g_assert_cmpstr(found->str, ==, "1 115200-8O1 rd6\n");
    g_assert_cmpint(rig_now_us(rig) - start_us, <, RD6_MS(3000));
}

static void test_scan_slow_unit(void)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){40}, 1, RD6_INTERFACE_MODBUS);
    g_autoptr(GString) found = g_string_new(NULL);

    rig_sim(rig, "delay 90");
    ASSERT_OK(scan(&(Scanning){rig, found}, FALSE, &error));
    g_assert_cmpstr(found->str, ==, "40 9600-8E1 rd6\n");
}

static void test_scan_shared_address(void)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){3, 4, 8, 9, 20}, 5, RD6_INTERFACE_MODBUS);
    g_autoptr(GString) found = g_string_new(NULL);

    rig_sim(rig, "node 4 address 3 collide");
    rig_sim(rig, "node 4 position 777");
    rig_sim(rig, "node 9 address 8 turns");
    ASSERT_OK(scan(&(Scanning){rig, found}, FALSE, &error));
    ASSERT_HOLDS(found->str, "3 9600-8E1 unreadable\nReplies arrive damaged.");
    ASSERT_HOLDS(found->str, "8 9600-8E1 rd6\nRequests are answered twice\n");
    g_assert_true(g_str_has_suffix(found->str, "\n20 9600-8E1 rd6\n"));
}

static void test_scan_deaf_units(void)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1, 2}, 2, RD6_INTERFACE_MODBUS);
    g_autoptr(GString) found = g_string_new(NULL);

    rig_sim(rig, "deaf 20");
    ASSERT_OK(scan(&(Scanning){rig, found}, FALSE, &error));
    g_assert_cmpstr(found->str, ==, "1 9600-8E1 rd6\n2 9600-8E1 rd6\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scan/finds-every-node-without-writing", test_scan_finds_all);
    g_test_add_func("/scan/tries-likely-nodes-at-every-setting-first", test_scan_other_settings);
    g_test_add_func("/scan/finds-a-unit-that-answers-late", test_scan_slow_unit);
    g_test_add_func("/scan/names-the-nodes-that-two-units-share", test_scan_shared_address);
    g_test_add_func("/scan/finds-units-that-need-a-pause", test_scan_deaf_units);
    return g_test_run();
}
