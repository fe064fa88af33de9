package dev.tallyring.store;

import dev.tallyring.store.internal.io.Disk;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;

/** A real directory that lets a test act before each call. */
final class WatchedDisk {
  interface Watcher {
    void before(String method, Object[] arguments) throws IOException;
  }

  private WatchedDisk() {}

  static Disk at(Path directory, Watcher watcher) {
    Disk real = Disk.at(directory);
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          watcher.before(method.getName(), arguments);
          try {
            return method.invoke(real, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Disk)
        Proxy.newProxyInstance(Disk.class.getClassLoader(), new Class<?>[] {Disk.class}, handler);
  }
}
