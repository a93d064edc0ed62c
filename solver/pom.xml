<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.seriate</groupId>
    <artifactId>seriate</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>seriate-solver</artifactId>
  <description>The front door of the library: engines, minimal cores and explanations.</description>

  <properties>
    <seriate.module>dev.seriate.solver</seriate.module>
    <maven.javadoc.skip>false</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.seriate</groupId>
      <artifactId>seriate-encodings</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.sat4j</groupId>
      <artifactId>org.ow2.sat4j.core</artifactId>
    </dependency>
    <!-- Only the z3 engine needs these two. -->
    <dependency>
      <groupId>org.sosy-lab</groupId>
      <artifactId>java-smt</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>tools.aqua</groupId>
      <artifactId>z3-turnkey</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.seriate</groupId>
      <artifactId>seriate-history</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>dev.seriate</groupId>
      <artifactId>seriate-kernel</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
