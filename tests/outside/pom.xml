<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project, which knows CoLoM only from a Maven repository. scripts/try-install builds and runs it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>app</groupId>
  <artifactId>app</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>25</maven.compiler.release>
    <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-core</artifactId>
      <version>${colom.version}</version>
    </dependency>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-sql</artifactId>
      <version>${colom.version}</version>
    </dependency>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-jdbc</artifactId>
      <version>${colom.version}</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>embedding</id>
    </profile>
    <profile>
      <id>adapters</id>
      <dependencies>
        <dependency>
          <groupId>io.colom</groupId>
          <artifactId>colom-ycsb-binding</artifactId>
          <version>${colom.version}</version>
        </dependency>
        <dependency>
          <groupId>io.colom</groupId>
          <artifactId>colom-kafka-streams</artifactId>
          <version>${colom.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
