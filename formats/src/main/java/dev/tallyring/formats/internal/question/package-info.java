/**
 * Questions spelled as text options, and their answers as rows: for the command line and the JSON
 * API.
 */
@NullMarked
package dev.tallyring.formats.internal.question;

import org.jspecify.annotations.NullMarked;
