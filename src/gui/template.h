/* For the class_init function of a widget that is made from ui/NAME.ui. */
#pragma once

#include <gtk/gtk.h>

#define RD6_RESOURCE_PATH "/org/rd6setup/RD6Setup"
#define RD6_UI(name) RD6_RESOURCE_PATH "/ui/" name ".ui"

/* After the name come the types of our own widgets that the template uses. */
#define RD6_SET_TEMPLATE(class, name, ...)                                                         \
    RD6_EACH(RD6_ENSURE_TYPE, class, , __VA_ARGS__)                                                \
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), RD6_UI(name))

/* Each member of the struct `Type` that is listed gets the template's object of the same id. */
#define RD6_BIND_CHILDREN(class, Type, ...) RD6_EACH(RD6_BIND_CHILD, class, Type, __VA_ARGS__)

/* The functions that the template names as handlers. */
#define RD6_BIND_CALLBACKS(class, ...) RD6_EACH(RD6_BIND_CALLBACK, class, , __VA_ARGS__)

#define RD6_ENSURE_TYPE(class, Type, type) g_type_ensure(type);
#define RD6_BIND_CHILD(class, Type, member)                                                        \
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(class), Type, member);
#define RD6_BIND_CALLBACK(class, Type, function)                                                   \
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), function);

/* Applies `step` to each of up to 40 items. A macro cannot call itself, so each round leaves a call
 * behind that the next scan of the text expands. More items do not compile. */
#define RD6_EACH(step, class, Type, ...)                                                           \
    __VA_OPT__(RD6_SCAN(RD6_SCAN(RD6_SCAN(RD6_EACH_ROUND(step, class, Type, __VA_ARGS__)))))
#define RD6_EACH_ROUND(step, class, Type, item, ...)                                               \
    step(class, Type, item)                                                                        \
        __VA_OPT__(RD6_EACH_NEXT RD6_PARENTHESES(step, class, Type, __VA_ARGS__))
#define RD6_EACH_NEXT() RD6_EACH_ROUND
#define RD6_PARENTHESES ()
#define RD6_SCAN(...) RD6_SCAN_4(RD6_SCAN_4(RD6_SCAN_4(__VA_ARGS__)))
#define RD6_SCAN_4(...) RD6_SCAN_1(RD6_SCAN_1(RD6_SCAN_1(__VA_ARGS__)))
#define RD6_SCAN_1(...) __VA_ARGS__
