package dev.tallyring.store.internal.io;

import dev.tallyring.store.StoreException;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Maps files so that they can be unmapped at a known time, without flags or warnings: through an
 * {@code Arena} from Java 22, and {@code Unsafe.invokeCleaner} before. Both are reached by
 * reflection, since the source must compile on 17.
 */
interface Mapper {
  /** Starts a group of maps that end together. */
  Scope newScope() throws IOException;

  /** Maps that end together. */
  interface Scope {
    ByteBuffer map(FileChannel channel, long offset, long length) throws IOException;

    void unmap();
  }

  static Mapper forThisJvm() {
    try {
      return Runtime.version().feature() >= 22 ? withArenas() : withCleaners();
    } catch (ReflectiveOperationException e) {
      throw new StoreException(
          "This JVM offers no way to unmap a file ("
              + e
              + "). Before Java 22 that takes the module"
              + " jdk.unsupported: add it to the image with jlink's --add-modules.",
          e);
    }
  }

  private static Mapper withArenas() throws ReflectiveOperationException {
    Class<?> arenaType = Class.forName("java.lang.foreign.Arena");
    Method ofShared = arenaType.getMethod("ofShared");
    Method close = arenaType.getMethod("close");
    Method asBuffer = Class.forName("java.lang.foreign.MemorySegment").getMethod("asByteBuffer");
    Method map =
        FileChannel.class.getMethod(
            "map", FileChannel.MapMode.class, long.class, long.class, arenaType);
    return () -> {
      Object arena = call(ofShared, null);
      return new Scope() {
        @Override
        public ByteBuffer map(FileChannel channel, long offset, long length) throws IOException {
          Object segment = call(map, channel, FileChannel.MapMode.READ_ONLY, offset, length, arena);
          return (ByteBuffer) call(asBuffer, segment);
        }

        @Override
        public void unmap() {
          run(close, arena);
        }
      };
    };
  }

  private static Mapper withCleaners() throws ReflectiveOperationException {
    Class<?> unsafeType = Class.forName("sun.misc.Unsafe");
    Field instance = unsafeType.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Object unsafe = instance.get(null);
    Method invokeCleaner = unsafeType.getMethod("invokeCleaner", ByteBuffer.class);
    return () ->
        new Scope() {
          private final List<ByteBuffer> buffers = new ArrayList<>(1);

          @Override
          public ByteBuffer map(FileChannel channel, long offset, long length) throws IOException {
            ByteBuffer buffer = channel.map(FileChannel.MapMode.READ_ONLY, offset, length);
            buffers.add(buffer);
            return buffer;
          }

          @Override
          public void unmap() {
            for (ByteBuffer buffer : buffers) {
              run(invokeCleaner, unsafe, buffer);
            }
          }
        };
  }

  private static Object call(Method method, @Nullable Object target, Object... arguments)
      throws IOException {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    }
  }

  private static void run(Method method, Object target, Object... arguments) {
    try {
      method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new StoreException("A file could not be unmapped: " + e.getCause(), e);
    }
  }
}
