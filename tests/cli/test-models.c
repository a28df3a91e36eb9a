/* What rd6ctl refuses for a model that lacks an ability or a protocol. */
#include "base/error.h"
#include "cli/options.h"
#include "cli/parser.h"
#include "model/registry.h"

static gboolean allows(Rd6Abilities abilities, const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_autoptr(CliArguments) arguments = cli_parse(words, NULL);
    g_autoptr(GError) error = NULL;
    Rd6Model model = *rd6_model_default();

    g_assert_nonnull(arguments);
    model.name = "Invented";
    model.abilities = abilities;
    if (cli_check_abilities(arguments, &model, &error))
        return TRUE;
    g_assert_error(error, RD6_ERROR, RD6_ERROR_INVALID);
    g_assert_nonnull(g_strrstr(error->message, "Invented"));
    return FALSE;
}

static void test_each_command_needs_its_ability(void)
{
    static const struct {
        const char *line;
        Rd6Abilities needed;
    } cases[] = {
        {"move 5", RD6_CAN_MOVE},
        {"jog + --step", RD6_CAN_MOVE},
        {"stop", RD6_CAN_MOVE},
        {"program run a.prg", RD6_CAN_MOVE},
        {"preset 5", RD6_CAN_PRESET},
        {"restore a.rd6 --with-preset", RD6_CAN_PRESET},
        {"save", RD6_CAN_SAVE},
        {"set kp=1 --save", RD6_CAN_SAVE},
        {"defaults", RD6_CAN_LOAD_DEFAULTS},
        {"firmware upgrade a.bin", RD6_CAN_UPGRADE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(allows(cases[i].needed, cases[i].line));
        g_assert_false(allows(rd6_model_default()->abilities & ~cases[i].needed, cases[i].line));
    }
}

static void test_reading_and_setting_need_no_ability(void)
{
    const char *const lines[] = {"status", "watch", "get", "set kp=1", "backup a", "report a"};

    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++)
        g_assert_true(allows(0, lines[i]));
}

static void test_a_protocol_that_the_model_lacks_is_refused(void)
{
    g_auto(GStrv) words = g_strsplit("status --protocol modbus", " ", -1);
    g_autoptr(CliArguments) arguments = cli_parse(words, NULL);
    g_autoptr(GError) error = NULL;
    const Rd6Protocol *protocol = NULL;

    g_assert_false(
        cli_read_protocol(arguments, &(Rd6Model){.name = "Invented"}, &protocol, &error));
    g_assert_error(error, RD6_ERROR, RD6_ERROR_INVALID);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/each-command-needs-its-ability", test_each_command_needs_its_ability);
    g_test_add_func("/cli/reading-and-setting-need-no-ability",
                    test_reading_and_setting_need_no_ability);
    g_test_add_func("/cli/a-protocol-that-the-model-lacks-is-refused",
                    test_a_protocol_that_the_model_lacks_is_refused);
    return g_test_run();
}
