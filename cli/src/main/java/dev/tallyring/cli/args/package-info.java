/** Declares and reads command lines, and writes their help. */
@NullMarked
package dev.tallyring.cli.args;

import org.jspecify.annotations.NullMarked;
