/* rd6-sim: its options, and the loop that serves the port, the console and signals. */
#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/startup.h"
#include "model/registry.h"
#include "sim/tool/console.h"
#include "sim/tool/server.h"
#include "sim/twins.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum {
    EXIT_BAD_ARGUMENTS = 2,
    EXIT_NO_PORT = 3
};

typedef struct {
    char *link, *listen, *nodes, *interface, *protocol, *model;
    gboolean bootloader, plc, version;
} Options;

static void options_clear(Options *options)
{
    g_free(options->link);
    g_free(options->listen);
    g_free(options->nodes);
    g_free(options->interface);
    g_free(options->protocol);
    g_free(options->model);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

static gboolean parse_options(GStrv *arguments, Options *options, GError **error)
{
    const GOptionEntry entries[] = {
        {"link", 0, 0, G_OPTION_ARG_FILENAME, &options->link,
         N_("Keep a symbolic link to the port here"), N_("PATH")},
        {"listen", 0, 0, G_OPTION_ARG_STRING, &options->listen,
         N_("Be a Modbus TCP gateway, or with rtu+tcp:// a serial server (default address "
            "127.0.0.1)"),
         "[rtu+tcp://][ADDRESS:]PORT"},
        {"node", 0, 0, G_OPTION_ARG_STRING, &options->nodes,
         N_("Simulate a unit at each of these node addresses (default 1)"), "N[,N...]"},
        {"interface", 0, 0, G_OPTION_ARG_STRING, &options->interface,
         N_("The units’ fieldbus variant (default pb)"), "pb|mb|cb|pl|ec"},
        {"model", 0, 0, G_OPTION_ARG_STRING, &options->model,
         N_("The type of the units (default rd6)"), "rd6|rd5|hx58|mem-bus|ud78"},
        {"protocol", 0, 0, G_OPTION_ARG_STRING, &options->protocol,
         N_("The protocol on the line (default modbus, if the model has it)"),
         "modbus|profibus|ansi"},
        {"plc", 0, 0, G_OPTION_ARG_NONE, &options->plc,
         N_("Let a PLC be the master of the Profibus"), NULL},
        {"bootloader", 0, 0, G_OPTION_ARG_NONE, &options->bootloader,
         N_("Give the units a bootloader that asks for XMODEM"), NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, N_("Print the version"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autofree char *commands = rd6_sim_console_help();

    g_option_context_set_summary(context,
                                 _("Simulates RD6 actuators on a pseudo-terminal, at 9600-8E1.\n"
                                   "The first line of output is the port to open."));
    g_option_context_set_description(context, commands);
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    if (!g_option_context_parse_strv(context, arguments, error))
        return FALSE;
    if (g_strv_length(*arguments) > 1) {
        g_autofree char *word = g_utf8_make_valid((*arguments)[1], -1);
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not an option. Try --help."),
                        rd6_excerpt(word).text);
    }
    return options->link == NULL || options->listen == NULL ||
           rd6_fail(error, RD6_ERROR_INVALID, _("Use either --link or --listen, not both."));
}

static gboolean parse_nodes(const char *text, Rd6ProtocolId protocol, GByteArray *nodes,
                            GError **error)
{
    g_auto(GStrv) words = g_strsplit(*text != '\0' ? text : " ", ",", -1);

    for (char **word = words; *word != NULL; word++) {
        Rd6Settings settings = RD6_SETTINGS_FACTORY;
        settings.protocol = protocol;
        if (!rd6_node_parse(*word, &settings, error))
            return FALSE;

        guint8 node = (guint8)settings.node;
        if (nodes->len > 0 && memchr(nodes->data, node, nodes->len) != NULL)
            return rd6_fail(error, RD6_ERROR_INVALID, _("Node %u is given twice."), node);
        g_byte_array_append(nodes, &node, 1);
    }
    return TRUE;
}

static gboolean choose_model(const Options *options, const Rd6Model **model,
                             Rd6ProtocolId *protocol, GError **error)
{
    static const char *const keys[RD6_N_PROTOCOLS + 1] = {[RD6_PROTOCOL_MODBUS] = "modbus",
                                                          [RD6_PROTOCOL_PROFIBUS] = "profibus",
                                                          [RD6_PROTOCOL_ANSI] = "ansi"};

    *model = options->model != NULL ? rd6_model_by_key(options->model) : rd6_model_default();
    if (options->model == NULL && options->protocol != NULL &&
        g_ascii_strcasecmp(options->protocol, keys[RD6_PROTOCOL_ANSI]) == 0)
        *model = rd6_model_default_on(RD6_PROTOCOL_ANSI);
    if (*model == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a model. Try --help."),
                        rd6_excerpt(options->model).text);
    for (*protocol = 0; *protocol < RD6_N_PROTOCOLS; ++*protocol) {
        if (rd6_model_on(*model, *protocol) != NULL &&
            (options->protocol == NULL ||
             g_ascii_strcasecmp(options->protocol, keys[*protocol]) == 0))
            return !options->plc || *protocol == RD6_PROTOCOL_PROFIBUS ||
                   rd6_fail(error, RD6_ERROR_INVALID, _("--plc needs --protocol profibus."));
    }
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("The %s does not have the protocol %s. Choose another with --protocol."),
                    (*model)->name, rd6_excerpt(options->protocol).text);
}

static Rd6Sim *make_sim(const Options *options, GByteArray *nodes, GError **error)
{
    const char *key = options->interface != NULL ? options->interface : "pb";
    const Rd6Interface *variant = rd6_interface_by_key(key);

    if (variant == NULL)
        return rd6_fail_null(error, RD6_ERROR_INVALID,
                             _("“%s” is not an interface. Use pb, mb, cb, pl or ec."),
                             rd6_excerpt(key).text);
    const Rd6Model *model = NULL;
    Rd6ProtocolId protocol = RD6_PROTOCOL_MODBUS;
    if (!choose_model(options, &model, &protocol, error) ||
        !parse_nodes(options->nodes != NULL          ? options->nodes
                     : protocol == RD6_PROTOCOL_ANSI ? "1.1"
                                                     : "1",
                     protocol, nodes, error))
        return NULL;

    Rd6Sim *sim = rd6_sim_new(rd6_clock_real(), nodes->data, nodes->len, variant->code);
    if (options->bootloader)
        rd6_sim_command(sim, "bootloader on", NULL);
    rd6_sim_become(sim, model, protocol, options->plc);
    return sim;
}

/* Returns a descriptor that becomes readable when we are told to end. */
static int catch_signals(void)
{
    sigset_t ending;

    sigemptyset(&ending);
    sigaddset(&ending, SIGINT);
    sigaddset(&ending, SIGTERM);
    sigaddset(&ending, SIGHUP);
    sigprocmask(SIG_BLOCK, &ending, NULL);
    /* Neither a reader that has left nor a shell's background may stop the units. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGTTIN, SIG_IGN);
    return signalfd(-1, &ending, SFD_CLOEXEC);
}

static void serve(Rd6SimConsole *console, int input, int signals)
{
    enum {
        SIGNALS,
        INPUT,
        PORT
    };
    Rd6SimTerminal *terminal = console->terminal;
    struct pollfd watched[] = {
        [SIGNALS] = {signals, POLLIN},
        [INPUT] = {input, POLLIN},
        [PORT] = {terminal != NULL ? rd6_sim_terminal_get_fd(terminal) : -1, POLLIN},
    };

    /* The default slack of 50 µs would be added to every reply. */
    prctl(PR_SET_TIMERSLACK, 1UL);
    while (!console->quit && watched[SIGNALS].revents == 0) {
        gint64 next_us = terminal != NULL ? rd6_sim_terminal_serve(terminal) : G_MAXINT64;
        gint64 left_us = next_us - rd6_clock_now_us(rd6_clock_real());
        gint64 wait_us = CLAMP(left_us, 0, G_TIME_SPAN_HOUR);
        struct timespec wait = {wait_us / G_USEC_PER_SEC, wait_us % G_USEC_PER_SEC * 1000};

        if (ppoll(watched, G_N_ELEMENTS(watched), &wait, NULL) <= 0 || watched[INPUT].revents == 0)
            continue;
        /* What a client sent before the command comes before it. */
        if (terminal != NULL)
            rd6_sim_terminal_serve(terminal);
        if (!rd6_sim_console_read(console))
            watched[INPUT].fd = -1;
    }
}

static int fail(const GError *error, int status)
{
    g_printerr("rd6-sim: %s\n", error->message);
    return status;
}

int main(int argc, char **argv)
{
    g_auto(GStrv) arguments = rd6_startup(argv);
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(GByteArray) nodes = g_byte_array_new();
    int input = fcntl(STDIN_FILENO, F_GETFD) >= 0 ? STDIN_FILENO : -1;

    if (!parse_options(&arguments, &options, &error))
        return fail(error, EXIT_BAD_ARGUMENTS);
    if (options.version) {
        g_print("rd6-sim %s\n", PACKAGE_VERSION);
        return 0;
    }

    g_autoptr(Rd6Sim) sim = make_sim(&options, nodes, &error);
    if (sim == NULL)
        return fail(error, EXIT_BAD_ARGUMENTS);

    int signals = catch_signals();
    g_autoptr(Rd6SimServer) server =
        options.listen != NULL ? rd6_sim_server_new(sim, options.listen, &error) : NULL;
    g_autoptr(Rd6SimTerminal) terminal =
        options.listen == NULL ? rd6_sim_terminal_new(sim, options.link, &error) : NULL;
    if (error != NULL)
        return fail(error, error->code == RD6_ERROR_INVALID ? EXIT_BAD_ARGUMENTS : EXIT_NO_PORT);
    g_print("%s\n",
            server != NULL ? rd6_sim_server_get_name(server) : rd6_sim_terminal_get_path(terminal));
    serve(&(Rd6SimConsole){sim, terminal, nodes->data[0]}, input, signals);
    return 0;
}
