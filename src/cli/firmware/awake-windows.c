/* Keeping Windows awake, through the execution state of this thread. */
#include "cli/firmware/awake.h"

#include <windows.h>

struct CliAwake {
    EXECUTION_STATE before;
};

CliAwake *cli_awake_new(const char *reason)
{
    EXECUTION_STATE before = SetThreadExecutionState(ES_CONTINUOUS | ES_SYSTEM_REQUIRED);

    return before != 0 ? g_memdup2(&(CliAwake){before}, sizeof(CliAwake)) : NULL;
}

void cli_awake_free(CliAwake *awake)
{
    SetThreadExecutionState(ES_CONTINUOUS | awake->before);
    g_free(awake);
}
