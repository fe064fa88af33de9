package dev.tallyring.formats.ingest;

import java.util.Locale;

/**
 * The options of an {@link Importer}, as a {@link ImportMessage message} names them. Later releases
 * may add constants.
 */
public enum ImportOption {
  /** {@link Importer#name}. */
  NAME,
  /** {@link Importer#kind}. */
  KIND,
  /** {@link Importer#time}. */
  TIME,
  /** {@link Importer#end}. */
  END,
  /** {@link Importer#value}. */
  VALUE,
  /** {@link Importer#duration}. */
  DURATION,
  /** {@link Importer#unit}. */
  UNIT,
  /** {@link Importer#where}. */
  WHERE,
  /** {@link Importer#extract}. */
  EXTRACT,
  /** {@link Importer#logFormat}. */
  LOG_FORMAT,
  /** {@link Importer#missing}. */
  MISSING,
  /** {@link Importer#label}. */
  LABEL,
  /** {@link Importer#set}. */
  SET,
  /** {@link Importer#cumulative}. */
  CUMULATIVE,
  /** {@link Importer#skipBad}. */
  SKIP_BAD,
  /** {@link Importer#again}. */
  AGAIN,
  /** {@link Importer#follow}. */
  FOLLOW,
  /** {@link Importer#zone}. */
  ZONE,
  /** {@link Importer#date}. */
  DATE,
  /** {@link Importer#timeFormat}. */
  TIME_FORMAT,
  /** {@link Importer#inputFormat}. */
  INPUT_FORMAT,
  /** {@link Importer#decimal}. */
  DECIMAL,
  /** {@link Importer#delimiter}. */
  DELIMITER,
  /** {@link Importer#header}. */
  HEADER,
  /** {@link Importer#encoding}. */
  ENCODING;

  /** The name of the importer's method, such as {@code timeFormat}. */
  public String methodName() {
    StringBuilder name = new StringBuilder(name().toLowerCase(Locale.ROOT));
    for (int at; (at = name.indexOf("_")) >= 0; ) {
      name.replace(at, at + 2, name.substring(at + 1, at + 2).toUpperCase(Locale.ROOT));
    }
    return name.toString();
  }
}
