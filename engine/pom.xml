<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.colom</groupId>
    <artifactId>colom-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>colom-engine</artifactId>
  <description>The LSM tree: logs, manifest, writes, reads, compactions and recovery.</description>

  <properties>
    <kit.common>common</kit.common>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-memtable</artifactId>
    </dependency>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-sstable-format</artifactId>
    </dependency>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-vest-format</artifactId>
    </dependency>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-compaction</artifactId>
    </dependency>
    <dependency>
      <groupId>io.colom</groupId>
      <artifactId>colom-cost-model</artifactId>
    </dependency>
  </dependencies>
</project>
