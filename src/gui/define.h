/* Defining the types that are given a context: widgets and page models. gui/context.h includes
 * this, and declares what the macros call. */
#pragma once

#include "gui/template.h"

/* G_DEFINE_FINAL_TYPE() for a widget with a member `context`. Its file has the class_init function,
 * and setup(), which is called once the widget has its context. */
#define RD6_DEFINE_WIDGET(Type, prefix, PARENT) RD6_DEFINE_WITH_CONTEXT(Type, prefix, PARENT, )
/* The same for a widget that needs no class_init function. */
#define RD6_DEFINE_PLAIN_WIDGET(Type, prefix, PARENT)                                              \
    RD6_DEFINE_WIDGET(Type, prefix, PARENT)                                                        \
    static void prefix##_class_init(Type##Class *class)                                            \
    {                                                                                              \
    }
/* The same for a widget that has a template, and its class_init function. */
#define RD6_DEFINE_TEMPLATE_WIDGET(Type, prefix, PARENT)                                           \
    RD6_DEFINE_WITH_CONTEXT(Type, prefix, PARENT, gtk_widget_init_template(GTK_WIDGET(self)))
#define RD6_DEFINE_WITH_CONTEXT(Type, prefix, PARENT, first)                                       \
    G_DEFINE_FINAL_TYPE(Type, prefix, PARENT)                                                      \
    static void setup(Type *self);                                                                 \
    static void prefix##_init(Type *self)                                                          \
    {                                                                                              \
        first;                                                                                     \
        rd6_context_request(self, &self->context, G_CALLBACK(setup));                              \
    }

/* For a page model with a member `context`. This defines the type, its signal "changed", and
 * PREFIX_get(context), which returns that context's instance. Any further arguments are
 * expressions for class_init, such as rd6_signal_new(class, ...).
 *
 * The three functions take the instance, and each may be NULL. `on_setup` is called when it has its
 * context. `on_dispose` is called when the context goes, possibly twice, and `on_finalize` when no
 * pending call holds the instance any more. */
#define RD6_DEFINE_PAGE_MODEL(Type, prefix, on_setup, on_dispose, on_finalize, ...)                \
    G_DEFINE_FINAL_TYPE(Type, prefix, G_TYPE_OBJECT)                                               \
    RD6_CHAIN_UP(Type, prefix, dispose, on_dispose)                                                \
    RD6_CHAIN_UP(Type, prefix, finalize, on_finalize)                                              \
    static void prefix##_class_init(Type##Class *class)                                            \
    {                                                                                              \
        G_OBJECT_CLASS(class)->dispose = prefix##_dispose;                                         \
        G_OBJECT_CLASS(class)->finalize = prefix##_finalize;                                       \
        rd6_signal_new(class, "changed", G_TYPE_NONE);                                             \
        __VA_ARGS__;                                                                               \
    }                                                                                              \
    static void prefix##_init(Type *self)                                                          \
    {                                                                                              \
        rd6_context_request(self, &self->context, G_CALLBACK(on_setup));                           \
    }                                                                                              \
    Type *prefix##_get(Rd6Context *context)                                                        \
    {                                                                                              \
        return rd6_context_get_page_model(context, prefix##_get_type());                           \
    }

#define RD6_CHAIN_UP(Type, prefix, method, function)                                               \
    static void prefix##_##method(GObject *object)                                                 \
    {                                                                                              \
        void (*own)(Type *) = function;                                                            \
        if (own != NULL)                                                                           \
            own((Type *)object);                                                                   \
        G_OBJECT_CLASS(prefix##_parent_class)->method(object);                                     \
    }
