<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.colom</groupId>
    <artifactId>colom-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>colom-run-api</artifactId>
  <description>What a sorted run is: entries, cursors, filters, checksummed files and the file system seam.</description>

  <properties>
    <kit.common>common</kit.common>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-records</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
      <!-- Annotations and an empty jar, which a running program has no use for. -->
      <exclusions>
        <exclusion>
          <groupId>com.google.errorprone</groupId>
          <artifactId>error_prone_annotations</artifactId>
        </exclusion>
        <exclusion>
          <groupId>com.google.j2objc</groupId>
          <artifactId>j2objc-annotations</artifactId>
        </exclusion>
        <exclusion>
          <groupId>com.google.guava</groupId>
          <artifactId>listenablefuture</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- The compiler warns unless it can read those annotations. -->
    <dependency>
      <groupId>com.google.errorprone</groupId>
      <artifactId>error_prone_annotations</artifactId>
      <version>2.52.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
