/**
 * The Spring Boot starter. Its interface is the properties under {@code tallyring}, and the beans
 * that {@code TallyringAutoConfiguration} declares.
 */
@NullMarked
package dev.tallyring.spring;

import org.jspecify.annotations.NullMarked;
