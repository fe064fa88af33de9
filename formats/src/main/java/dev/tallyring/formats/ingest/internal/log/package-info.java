/** Application logs and syslog. */
@NullMarked
package dev.tallyring.formats.ingest.internal.log;

import org.jspecify.annotations.NullMarked;
