/* A model describes one type of unit as data: its parameters, readings and bits, what it can do,
 * and where each value lies in each protocol. Its texts are untranslated: pass them through _(). */
#pragma once

#include "base/dp-profile.h"
#include "model/bits.h"

typedef struct Rd6Model Rd6Model;
typedef struct Rd6Params Rd6Params;
typedef struct Rd6Identity Rd6Identity;

/* --- Parameters --- */

/* A position in the model's table of parameters. */
typedef guint Rd6ParamId;
#define RD6_MAX_PARAMS 32
#define RD6_NO_PARAM RD6_MAX_PARAMS

/* What a feature looks for. At most one parameter of a model has each role. */
typedef enum {
    RD6_ROLE_NONE,
    RD6_ROLE_SCALING,   /* pulses in one revolution */
    RD6_ROLE_DIRECTION, /* 0 counts up clockwise, 1 counter-clockwise */
    RD6_ROLE_PRESET,    /* writing it sets the zero */
    RD6_ROLE_OFFSET,
    RD6_ROLE_POSITIVE_DELTA,
    RD6_ROLE_NEGATIVE_DELTA,
    RD6_ROLE_WINDOW,
    RD6_ROLE_WINDOW_TIME, /* ms */
    RD6_ROLE_MAX_FOLLOWING_ERROR,
    RD6_ROLE_JOG_SPEED, /* rpm; see `speeds_in_pulses` */
    RD6_ROLE_WORK_SPEED,
    RD6_ROLE_JOG_STEP,
    RD6_ROLE_ACCELERATION, /* rev/s² */
    RD6_ROLE_DECELERATION,
    RD6_ROLE_KP,
    RD6_ROLE_KI,
    RD6_ROLE_TOTAL,       /* of an encoder: the pulses after which its position returns to 0 */
    RD6_ROLE_CALIBRATION, /* writing 1 calibrates an analog input */
    RD6_ROLE_NODE,
    RD6_ROLE_BAUD, /* a position in its protocol's list of rates */
    RD6_ROLE_PORT_MODE,
} Rd6ParamRole;

typedef enum {
    RD6_PARAM_IS_READ_ONLY = 1 << 0,
    RD6_PARAM_IS_LENGTH = 1 << 1,       /* in pulses: its physical meaning follows the scaling */
    RD6_PARAM_MOVES_ZERO = 1 << 2,      /* changes the position's value; needs standstill */
    RD6_PARAM_MAY_BE_UNLISTED = 1 << 3, /* the unit may reject it without setting `wrong_bit` */
    RD6_PARAM_IS_POINTER = 1 << 4,      /* its value is the number of another parameter */
    RD6_PARAM_IS_ACTION = 1 << 5,       /* written only on its own, and never restored */
    RD6_PARAM_NEEDS_RESET = 1 << 6,
} Rd6ParamFlags;

typedef struct {
    const char *key;
    const char *label;
    const char *unit; /* NULL for a plain number */
    const char *help;
    gint64 min, max; /* see rd6_param_max() */
    gint64 factory;  /* the default */
    guint group;     /* a position in the model's `groups` */
    Rd6ParamRole role;
    Rd6ParamFlags flags;
    guint wrong_bit;      /* its bit in the wrong-parameter list; 0 if it has none */
    guint profibus_bytes; /* its width in Set_Prm, which keeps the table's order; 0 if absent */
    gint64 (*scaled_max)(const Rd6Params *params); /* NULL if the maximum is fixed */
    guint decimals; /* its values are given without their point: 1.500 is 1500 */
} Rd6Param;

/* Names for a run of numbered parameters that are not in the table. */
typedef struct {
    guint first, last; /* see RD6_MENU() */
    const char *label;
    gboolean is_measured;
} Rd6OtherParam;

/* Of a drive that has many more parameters than its table. Any of them is read by its number, which
 * is also the key of those in the table. Only those are written, and only while it is not running.
 * It has no PC control. Its quantities are Rd6Decimal. */
typedef struct {
    guint last_menu, last_in_menu;
    const Rd6OtherParam *others; /* ends with a NULL label */
} Rd6Menus;

/* --- Readings --- */

/* The quantities that features know. A model numbers any others from RD6_N_QUANTITIES. */
typedef enum {
    RD6_QUANTITY_POSITION,
    RD6_QUANTITY_VELOCITY,
    RD6_QUANTITY_FOLLOWING_ERROR,
    RD6_QUANTITY_MOTOR_TEMPERATURE,
    RD6_QUANTITY_ELECTRONICS_TEMPERATURE,
    RD6_QUANTITY_VOLTAGE,
    RD6_QUANTITY_CURRENT,
    RD6_N_QUANTITIES,
    RD6_QUANTITY_ANALOG_INPUT = RD6_N_QUANTITIES, /* these three only with `menus` */
    RD6_QUANTITY_LAST_TRIP,
    RD6_QUANTITY_CHOSEN, /* the first of RD6_MAX_CHOSEN */
    RD6_MAX_QUANTITIES = 12,
} Rd6QuantityId;

typedef struct {
    Rd6QuantityId id;
    const char *key; /* in JSON, where the value is the unit's own */
    const char *label;
    const char *unit; /* as shown to people, after dividing by `divisor` */
    int divisor;
    int decimals;
    gboolean is_length; /* in pulses; see scale.h */
    gboolean is_slow;   /* not in a fast reading */
} Rd6Quantity;

/* --- Where the values lie --- */

/* The `field` of an Rd6Location. */
typedef enum {
    RD6_FIELD_OTHER, /* only the monitor shows it */
    RD6_FIELD_ALARMS,
    RD6_FIELD_STATES,
    RD6_FIELD_WRONG_LIST,
    RD6_FIELD_FIRMWARE, /* high byte major, low byte minor */
    RD6_FIELD_MODEL,    /* high byte interface code, low byte hardware version */
    RD6_FIELD_MARK,     /* goes into the identity's `marks` */
    RD6_FIELD_PC_CONTROL,
    RD6_FIELD_CONTROL_WORD,
    RD6_FIELD_TARGET,
    RD6_FIELD_PARAMETER,
    RD6_FIELD_QUANTITY, /* plus an Rd6QuantityId */
} Rd6Field;

typedef enum {
    RD6_BLOCK_FAST_READING,
    RD6_BLOCK_WHOLE_READING,
    RD6_BLOCK_IDENTITY,   /* a whole reading and the identity in one */
    RD6_BLOCK_PARAMETERS, /* in the order of the table, so an Rd6ParamId is the index */
    RD6_BLOCK_COMMANDS,   /* in the order of Rd6CommandIndex; empty if the model takes none */
    RD6_N_BLOCKS,
} Rd6BlockKind;

typedef enum {
    RD6_COMMAND_PC_CONTROL,
    RD6_COMMAND_CONTROL_WORD,
    RD6_COMMAND_TARGET,
} Rd6CommandIndex;

/* --- The model --- */

/* What pages and messages say about a unit. Those marked with ? are NULL for most models. */
typedef enum {
    RD6_TEXT_CONNECTION_WARNING, /* ? before a real port is opened */
    RD6_TEXT_NO_HALTS,           /* ? it can run, and we cannot stop it */
    RD6_TEXT_NO_SAVE,            /* ? how it is saved instead */
    RD6_TEXT_NO_SET_ADDRESS,     /* ? how its address is changed instead */
    RD6_TEXT_NO_WRITE_IN_MOTION, /* ? nothing at all is written while it moves */
    RD6_TEXT_MOVING,
    RD6_TEXT_IDLE, /* stopped, and not under PC control */
    RD6_TEXT_RESTORING,
    RD6_TEXT_RESTORED, /* a file has nothing more to restore */
    RD6_N_TEXTS,
} Rd6TextId;

typedef enum {
    RD6_CAN_MOVE = 1 << 0, /* it is an axis, and has a parameter for every role */
    RD6_CAN_PRESET = 1 << 1,
    RD6_CAN_SAVE = 1 << 2,
    RD6_CAN_LOAD_DEFAULTS = 1 << 3,
    RD6_CAN_UPGRADE = 1 << 4,
    RD6_CAN_SET_ADDRESS = 1 << 8,
    RD6_CAN_BROWSE = 1 << 9, /* it has `menus` */
} Rd6Abilities;

struct Rd6Model {
    const char *key;  /* "rd6", in files and on the command line */
    const char *name; /* "RD6" */
    Rd6Abilities abilities;
    gboolean speeds_in_pulses; /* its speeds and ramps count pulses and seconds, not turns */
    gboolean derives_speed;    /* RD6_QUANTITY_VELOCITY is worked out from the position */
    gboolean needs_start;      /* a moving axis does not follow a new target */
    gboolean writes_together;  /* its settings, which begin the table, are written as one block */

    const Rd6Param *params;
    guint n_params;
    const char *const *groups; /* headings for the parameters */
    guint n_groups;
    const Rd6Quantity *quantities; /* ends with a NULL key */
    const Rd6Bit *alarms, *states;
    guint usual_alarms; /* that it has after any master has left; they are reset with Emergency */

    const Rd6Menus *menus;    /* NULL if the table holds all of its parameters */
    const char *const *texts; /* those in which it differs, by Rd6TextId; may be NULL */

    /* All empty for a protocol that the model does not have. */
    Rd6Block blocks[RD6_N_PROTOCOLS][RD6_N_BLOCKS];
    const Rd6DpProfile *profibus; /* NULL without blocks for Profibus */
    /* The same unit, with the same key and parameters, if another protocol shows other readings. */
    const Rd6Model *variant;

    /* Fails with RD6_ERROR_WRONG_MODEL and the reason if this is another type of unit. */
    gboolean (*check_identity)(const Rd6Identity *identity, GError **error);
    char *(*name_variant)(const Rd6Identity *identity); /* NULL if `name` says it all */
    /* Rules between parameters that their ranges do not express. May be NULL. */
    gboolean (*check_params)(const Rd6Params *params, GError **error);
    /* Values within the range that it may hold, but that we do not write. May be NULL. */
    gboolean (*check_new_value)(Rd6ParamId id, gint64 value, GError **error);
    /* Sentences about values that are allowed but unwise, or NULL. May be NULL. */
    char *(*describe_caution)(const Rd6Params *params);
};

/* The model, or its variant, that has this protocol; NULL if there is none. */
const Rd6Model *rd6_model_on(const Rd6Model *model, Rd6ProtocolId protocol);
/* Whether the two describe the same type of unit. */
gboolean rd6_model_is(const Rd6Model *a, const Rd6Model *b);

/* Whether it has all of `abilities`. Fails with RD6_ERROR_INVALID and what it lacks. */
gboolean rd6_model_can(const Rd6Model *model, Rd6Abilities abilities, GError **error);

/* Translated. */
const char *rd6_model_text(const Rd6Model *model, Rd6TextId id);

const Rd6Param *rd6_param(const Rd6Model *model, Rd6ParamId id);
/* RD6_NO_PARAM if no parameter has that role. */
Rd6ParamId rd6_param_id(const Rd6Model *model, Rd6ParamRole role);
/* Takes any letter case, and '_' or a space for '-'. Fails with RD6_ERROR_INVALID. */
gboolean rd6_param_by_key(const Rd6Model *model, const char *key, Rd6ParamId *id, GError **error);

/* NULL if the model does not measure it. */
const Rd6Quantity *rd6_quantity(const Rd6Model *model, Rd6QuantityId id);

Rd6Block rd6_model_block(const Rd6Model *model, Rd6ProtocolId protocol, Rd6BlockKind kind);
/* The first location that holds the word at `address`; NULL for an undocumented one. */
const Rd6Location *rd6_model_location_at(const Rd6Model *model, Rd6ProtocolId protocol, guint area,
                                         guint address);
/* Untranslated. A location without a label of its own has that of its parameter. */
const char *rd6_location_label(const Rd6Model *model, Rd6ProtocolId protocol,
                               const Rd6Location *location);
