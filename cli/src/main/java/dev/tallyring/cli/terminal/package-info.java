/** The process around a command: its streams, its terminal and its way to fail. */
@NullMarked
package dev.tallyring.cli.terminal;

import org.jspecify.annotations.NullMarked;
