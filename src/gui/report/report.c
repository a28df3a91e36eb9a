#include "gui/report/report.h"

#include "base/i18n.h"
#include "gui/context.h"

void rd6_report_present(GtkWindow *parent)
{
    rd6_context_toast(rd6_context_get(), _("This build cannot write a report."));
}
