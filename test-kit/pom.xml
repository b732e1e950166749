<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.colom</groupId>
    <artifactId>colom-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>colom-test-kit</artifactId>
  <packaging>pom</packaging>
  <description>What the tests of several modules share.</description>

  <!--
    The kit is no jar, because it uses colom-core, whose own tests use it, and Maven allows no such cycle. Each module
    compiles the folders that its properties kit.* name along with its tests. This module only checks their style.
  -->
  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <build>
    <testSourceDirectory>src</testSourceDirectory>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <configuration>
            <java>
              <includes>
                <include>src/**/*.java</include>
              </includes>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
