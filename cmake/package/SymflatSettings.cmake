# Finds out how a target compiles one of its sources.
#
# Only CMake knows that in full. So the target gets an empty stand-in with the
# source's properties, and CMake is asked to export the stand-in's command.

cmake_policy(VERSION 3.21...3.25)

set_property(GLOBAL PROPERTY SYMFLAT_SOURCE_PROPERTIES
  COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_OPTIONS INCLUDE_DIRECTORIES LANGUAGE
  OBJECT_DEPENDS SKIP_PRECOMPILE_HEADERS)

# The plain paths that <path> stands for, one for each configuration.
function(_symflat_plain_paths result path)
  set(paths "")
  foreach(configuration IN LISTS CMAKE_CONFIGURATION_TYPES ITEMS "")
    string(REPLACE "$<CONFIG>" "${configuration}" plain "${path}")
    list(APPEND paths "${plain}")
  endforeach()
  list(REMOVE_DUPLICATES paths)
  set(${result} "${paths}" PARENT_SCOPE)
endfunction()

# Has <target> compile the generated <file> as it would <source>.
function(_symflat_copy_properties target source file)
  _symflat_plain_paths(paths "${file}")
  get_property(properties GLOBAL PROPERTY SYMFLAT_SOURCE_PROPERTIES)
  foreach(property IN LISTS properties)
    get_property(value SOURCE "${source}" TARGET_DIRECTORY ${target} PROPERTY ${property})
    if(NOT "${value}" STREQUAL "")
      set_property(SOURCE ${paths} TARGET_DIRECTORY ${target} PROPERTY ${property} "${value}")
    endif()
  endforeach()
  set_source_files_properties(${paths} TARGET_DIRECTORY ${target}
    PROPERTIES GENERATED TRUE SKIP_UNITY_BUILD_INCLUSION TRUE)
endfunction()

# The source folders of the project, from <folder> down.
function(_symflat_folders result folder)
  get_property(children DIRECTORY "${folder}" PROPERTY SUBDIRECTORIES)
  set(folders "${folder}")
  foreach(child IN LISTS children)
    _symflat_folders(more "${child}")
    list(APPEND folders ${more})
  endforeach()
  set(${result} "${folders}" PARENT_SCOPE)
endfunction()

# A text that changes when the command for <source> may have. The exported
# commands cannot serve as that, because each run of CMake writes them again.
function(_symflat_fingerprint result target source)
  set(text "")
  _symflat_folders(folders "${CMAKE_SOURCE_DIR}")
  foreach(folder IN LISTS folders)
    file(MD5 "${folder}/CMakeLists.txt" hash)
    string(APPEND text "${hash}")
  endforeach()
  get_property(names DIRECTORY PROPERTY CACHE_VARIABLES)
  foreach(name IN LISTS names)
    get_property(type CACHE "${name}" PROPERTY TYPE)
    if(NOT type MATCHES "^(INTERNAL|STATIC)$")
      string(APPEND text "\n${name}=$CACHE{${name}}")
    endif()
  endforeach()

  # What an included file, or the environment, may have set.
  get_property(home TARGET ${target} PROPERTY BINARY_DIR)
  get_property(names DIRECTORY "${home}" PROPERTY VARIABLES)
  list(FILTER names INCLUDE REGEX "^CMAKE_(BUILD_TYPE|INCLUDE_CURRENT_DIR|SYSROOT.*|\
(C|CXX)_(FLAGS|COMPILER_TARGET|STANDARD_INCLUDE_DIRECTORIES|COMPILER_EXTERNAL_TOOLCHAIN))$")
  get_directory_property(type DIRECTORY "${home}" DEFINITION CMAKE_BUILD_TYPE)
  foreach(configuration IN LISTS type CMAKE_CONFIGURATION_TYPES)
    string(TOUPPER "CMAKE_C_FLAGS_${configuration};CMAKE_CXX_FLAGS_${configuration}" more)
    list(APPEND names ${more})
  endforeach()
  foreach(name IN LISTS names)
    get_directory_property(value DIRECTORY "${home}" DEFINITION ${name})
    string(APPEND text "\n${name}=${value}")
  endforeach()
  get_property(properties GLOBAL PROPERTY SYMFLAT_SOURCE_PROPERTIES)
  foreach(property IN LISTS properties)
    get_property(value SOURCE "${source}" TARGET_DIRECTORY ${target} PROPERTY ${property})
    string(APPEND text "\n${value}")
  endforeach()
  string(MD5 text "${text}")
  foreach(property IN ITEMS C_EXTENSIONS C_STANDARD COMPILE_DEFINITIONS COMPILE_FEATURES
      COMPILE_FLAGS COMPILE_OPTIONS CXX_EXTENSIONS CXX_STANDARD DEFINE_SYMBOL
      DISABLE_PRECOMPILE_HEADERS INCLUDE_DIRECTORIES LINK_LIBRARIES NO_SYSTEM_FROM_IMPORTED
      POSITION_INDEPENDENT_CODE PRECOMPILE_HEADERS PRECOMPILE_HEADERS_REUSE_FROM
      SYSTEM_INCLUDE_DIRECTORIES TYPE)
    string(APPEND text "\n$<TARGET_PROPERTY:${target},${property}>")
  endforeach()
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Generates <work>/settings.cmake, which SymflatWriteDatabase.cmake reads. If
# <replaced>, that makes sure that <target> no longer compiles <source>.
function(_symflat_write_settings target source work replaced)
  get_property(LANGUAGE SOURCE "${source}" TARGET_DIRECTORY ${target} PROPERTY LANGUAGE)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  set(STAND_IN "${work}/symflat-settings.c")
  if(NOT LANGUAGE STREQUAL "C" AND "CXX" IN_LIST languages)
    set(LANGUAGE CXX)
    string(APPEND STAND_IN "pp")
  else()
    set(LANGUAGE C)
  endif()
  file(GENERATE OUTPUT "${STAND_IN}" CONTENT
    "/* symflat takes its flags from the command that compiles this file. */\n\
typedef int symflat_settings;\n")
  _symflat_copy_properties(${target} "${source}" "${STAND_IN}")
  set_property(TARGET ${target} APPEND PROPERTY SOURCES "${STAND_IN}")
  set_property(TARGET ${target} PROPERTY EXPORT_COMPILE_COMMANDS TRUE)

  set(COMMANDS "${CMAKE_BINARY_DIR}/compile_commands.json")
  set(SOURCE "${source}")
  set(TARGET "${target}")
  get_property(HOME TARGET ${target} PROPERTY SOURCE_DIR)
  set(COMPILED "")
  if(replaced)
    set(COMPILED "$<TARGET_PROPERTY:${target},SOURCES>")
  endif()
  _symflat_fingerprint(FINGERPRINT ${target} "${source}")
  set(content "")
  foreach(name IN ITEMS COMMANDS COMPILED FINGERPRINT HOME LANGUAGE SOURCE STAND_IN TARGET)
    string(APPEND content "set(${name} [==[${${name}}]==])\n")
  endforeach()
  file(GENERATE OUTPUT "${work}/settings.cmake" CONTENT "${content}"
    CONDITION "$<COMPILE_LANGUAGE:${LANGUAGE}>" TARGET ${target})
endfunction()
