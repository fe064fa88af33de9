<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tallyring</groupId>
    <artifactId>tallyring</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>tallyring-query</artifactId>
  <name>Tallyring query</name>
  <description>Aggregates, peaks and runs over a store.</description>

  <properties>
    <released.api>0.1.0/query-api.jar</released.api>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.tallyring</groupId>
      <artifactId>tallyring-store</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
