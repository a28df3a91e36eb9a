#include "program/import-question.h"

void rd6_question_ask(Rd6Question *question, Rd6Ask ask, guint line, const char *format, ...)
{
    va_list arguments;

    if (question->text != NULL)
        return;
    va_start(arguments, format);
    *question = (Rd6Question){ask, line, line, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
}
