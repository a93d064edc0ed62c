<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.seriate</groupId>
    <artifactId>seriate</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>seriate-benchmarks</artifactId>
  <description>Measurements, peers and plots.</description>

  <properties>
    <seriate.module>dev.seriate.benchmarks</seriate.module>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.seriate</groupId>
      <artifactId>seriate-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.seriate</groupId>
      <artifactId>seriate-history</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.ow2.sat4j</groupId>
      <artifactId>org.ow2.sat4j.core</artifactId>
    </dependency>
  </dependencies>
</project>
