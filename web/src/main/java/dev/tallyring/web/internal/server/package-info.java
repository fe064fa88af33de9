/** What the JDK's HTTP server lacks: who may ask, and how long a client may take. */
@NullMarked
package dev.tallyring.web.internal.server;

import org.jspecify.annotations.NullMarked;
