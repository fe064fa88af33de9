/** The access logs of web servers and proxies. */
@NullMarked
package dev.tallyring.formats.ingest.internal.access;

import org.jspecify.annotations.NullMarked;
