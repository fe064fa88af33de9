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

  <artifactId>tallyring-cli</artifactId>
  <name>Tallyring cli</name>
  <description>The tallyring command.</description>

  <properties>
    <!-- The launcher builds under another name, and renames the jar once it is whole. -->
    <tallyring.jar>${project.build.directory}/tallyring.jar</tallyring.jar>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.tallyring</groupId>
      <artifactId>tallyring-formats</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.tallyring</groupId>
      <artifactId>tallyring-web</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The jar that runs alone. It is not attached, so dependents get the plain artifact. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${tallyring.jar}</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>module-info.class</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <!-- The adapters to the store's optional dependencies. -->
                    <exclude>dev/tallyring/store/micrometer/**</exclude>
                    <exclude>dev/tallyring/store/**/Chronicle*</exclude>
                  </excludes>
                </filter>
                <filter>
                  <artifact>org.webjars.npm:uplot</artifact>
                  <includes>
                    <include>**/uPlot.esm.js</include>
                    <include>**/uPlot.min.css</include>
                    <include>**/LICENSE</include>
                  </includes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>dev.tallyring.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <!-- The jar stays small, and free of the store's optional dependencies. -->
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
            <version>3.6.2</version>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>enforce</goal>
                </goals>
                <configuration>
                  <rules>
                    <requireFilesSize>
                      <maxsize>5000000</maxsize>
                      <files>
                        <file>${tallyring.jar}</file>
                      </files>
                    </requireFilesSize>
                    <bannedDependencies>
                      <excludes>
                        <exclude>io.micrometer</exclude>
                        <exclude>net.openhft</exclude>
                      </excludes>
                    </bannedDependencies>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
