package io.colom;

import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.ReflectionException;

/** A store's {@linkplain Stats#metrics metrics} as the read-only attributes of a JMX bean. Thread-safe. */
final class StatsBean implements DynamicMBean {
    private final Supplier<Stats> stats;

    private StatsBean(Supplier<Stats> stats) {
        this.stats = stats;
    }

    /** Gives what takes the bean away again, once. */
    static Runnable register(String name, Supplier<Stats> stats) {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        try {
            String value = name.matches("[\\w.-]+") ? name : ObjectName.quote(name);
            ObjectName id = new ObjectName("io.colom:type=Store,name=" + value);
            server.registerMBean(new StatsBean(stats), id);
            AtomicBoolean registered = new AtomicBoolean(true);
            return () -> {
                if (registered.getAndSet(false)) {
                    unregister(server, id);
                }
            };
        } catch (InstanceAlreadyExistsException e) {
            throw new IllegalArgumentException("an open store has the JMX name '" + name + "' already", e);
        } catch (JMException e) {
            throw new ColomException("cannot register the JMX bean '" + name + "': " + e, e);
        }
    }

    private static void unregister(MBeanServer server, ObjectName id) {
        try {
            server.unregisterMBean(id);
        } catch (JMException e) {
            System.getLogger("io.colom").log(System.Logger.Level.DEBUG, "cannot unregister " + id, e);
        }
    }

    @Override
    public Object getAttribute(String name) throws AttributeNotFoundException {
        Number figure = stats.get().metrics().get(name);
        if (figure == null) {
            throw new AttributeNotFoundException(name);
        }
        return figure;
    }

    @Override
    public AttributeList getAttributes(String[] names) {
        Map<String, Number> figures = stats.get().metrics();
        return new AttributeList(Stream.of(names)
                .filter(figures::containsKey)
                .map(name -> new Attribute(name, figures.get(name)))
                .toList());
    }

    @Override
    public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
        throw new AttributeNotFoundException(attribute.getName() + " cannot be set");
    }

    @Override
    public AttributeList setAttributes(AttributeList attributes) {
        return new AttributeList();
    }

    @Override
    public Object invoke(String operation, Object[] arguments, String[] signature) throws ReflectionException {
        throw new ReflectionException(new NoSuchMethodException(operation));
    }

    @Override
    public MBeanInfo getMBeanInfo() {
        MBeanAttributeInfo[] attributes = stats.get().metrics().entrySet().stream()
                .map(figure -> new MBeanAttributeInfo(
                        figure.getKey(), figure.getValue().getClass().getName(), figure.getKey(), true, false, false))
                .toArray(MBeanAttributeInfo[]::new);
        return new MBeanInfo(Stats.class.getName(), "A CoLoM store", attributes, null, null, null);
    }
}
