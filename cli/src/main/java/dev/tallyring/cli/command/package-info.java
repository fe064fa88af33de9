/** The commands. Each declares its arguments, calls a library and prints the result. */
@NullMarked
package dev.tallyring.cli.command;

import org.jspecify.annotations.NullMarked;
