# Flattening as a step of a user's build. The symflat manual has the reference.

cmake_policy(VERSION 3.21...3.25)
include("${CMAKE_CURRENT_LIST_DIR}/SymflatSettings.cmake")

# symflat_flatten(TARGET <target> SOURCE <file> [ENTRY <name>...]
#                 [EXACT] [VERIFY | BATCH] [NAME <new-name>] [OPTIONS <option>...]
#                 [DEPENDS <file>...] [OUTPUT_VARIABLE <variable>])
#
# Compiles the flattened form of <file> into <target>, in place of <file>. With
# NAME, a <file> that <target> lists is compiled too. With BATCH, <file> is left
# as it is, and <target> gains its SIMD kernels and the header <stem>_batch.h.
function(symflat_flatten)
  cmake_parse_arguments(PARSE_ARGV 0 arg "BATCH;EXACT;VERIFY"
    "TARGET;SOURCE;NAME;OUTPUT_VARIABLE" "ENTRY;OPTIONS;DEPENDS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "symflat_flatten: unknown argument '${arg_UNPARSED_ARGUMENTS}'")
  elseif(DEFINED arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "symflat_flatten: ${arg_KEYWORDS_MISSING_VALUES} needs a value")
  elseif(NOT DEFINED arg_TARGET OR NOT DEFINED arg_SOURCE)
    message(FATAL_ERROR "symflat_flatten: TARGET and SOURCE are required")
  elseif(arg_BATCH AND arg_VERIFY)
    message(FATAL_ERROR "symflat_flatten: VERIFY cannot check a BATCH kernel")
  elseif(NOT TARGET "${arg_TARGET}")
    message(FATAL_ERROR "symflat_flatten: there is no target '${arg_TARGET}'")
  endif()
  cmake_path(ABSOLUTE_PATH arg_SOURCE NORMALIZE OUTPUT_VARIABLE source)
  cmake_path(GET source FILENAME name)
  set(comment "Flattening ${name}")
  if(arg_BATCH)
    set(comment "Batching ${name}")
    cmake_path(GET source STEM LAST_ONLY stem)
    set(name "${stem}_batch.cpp")
  endif()

  # Each call has a folder to itself, so that no other file can hide a header.
  get_property(calls TARGET ${arg_TARGET} PROPERTY SYMFLAT_CALLS)
  list(LENGTH calls number)
  set_property(TARGET ${arg_TARGET} APPEND PROPERTY SYMFLAT_CALLS "${source}")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/symflat/${arg_TARGET}.${number}")
  _symflat_per_configuration(work "${folder}")
  set(output "${work}/${name}")

  list(TRANSFORM arg_ENTRY PREPEND "--entry=" OUTPUT_VARIABLE options)
  if(arg_EXACT)
    list(APPEND options --exact)
  endif()
  if(arg_VERIFY)
    list(APPEND options --verify)
  endif()
  if(DEFINED arg_NAME)
    list(APPEND options "--name=${arg_NAME}")
  endif()
  set(command flatten)
  set(outputs "${output}")
  if(arg_BATCH)
    set(command batch)
    list(APPEND outputs "${work}/${stem}_batch.h")
    list(APPEND options "--header=${work}/${stem}_batch.h")
    _symflat_link_highway(${arg_TARGET})
    target_include_directories(${arg_TARGET} PUBLIC "$<BUILD_INTERFACE:${work}>")
  endif()

  add_custom_command(OUTPUT ${outputs}
    COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${work}"
      -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/SymflatWriteFlags.cmake"
    COMMAND symflat::symflat ${command} "${source}" ${options} ${arg_OPTIONS}
      -p "${work}" -o "${output}" "--depfile=${output}.d"
    DEPENDS symflat::symflat "${source}" "${work}/settings.cmake" ${arg_DEPENDS}
    DEPFILE "${output}.d"
    COMMENT "${comment}"
    VERBATIM)
  target_sources(${arg_TARGET} PRIVATE ${outputs})

  # A rule is known only to the targets of the folder that adds it.
  get_property(home TARGET ${arg_TARGET} PROPERTY SOURCE_DIR)
  if(NOT home STREQUAL CMAKE_CURRENT_SOURCE_DIR)
    add_custom_target(${arg_TARGET}-symflat-${number} DEPENDS "${output}")
    add_dependencies(${arg_TARGET} ${arg_TARGET}-symflat-${number})
  endif()

  # The target's settings are final only when the whole project has been read.
  set(replace TRUE)
  if(DEFINED arg_NAME OR arg_BATCH)
    set(replace FALSE)
  endif()
  cmake_language(EVAL CODE "
    cmake_language(DEFER DIRECTORY [[${CMAKE_SOURCE_DIR}]] CALL _symflat_finish
      ${arg_TARGET} [[${source}]] [[${work}]] [[${name}]] ${command} ${replace})")

  if(DEFINED arg_OUTPUT_VARIABLE)
    set(${arg_OUTPUT_VARIABLE} "${output}" PARENT_SCOPE)
  endif()
endfunction()

# Gives each configuration of a multi-configuration build its own folder.
function(_symflat_per_configuration result folder)
  get_property(several GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(several)
    string(APPEND folder "/$<CONFIG>")
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

function(_symflat_link_highway target)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT "CXX" IN_LIST languages)
    message(FATAL_ERROR "symflat_flatten: BATCH makes C++, so add CXX to project()")
  endif()
  if(NOT TARGET hwy::hwy AND NOT TARGET hwy)
    find_package(hwy CONFIG REQUIRED)
    set_property(TARGET hwy::hwy PROPERTY IMPORTED_GLOBAL TRUE)
  endif()
  # Built as a part of the project, Highway has no namespace.
  set(library "$<IF:$<TARGET_EXISTS:hwy>,hwy,hwy::hwy>")
  # target_link_libraries() would force one of its signatures on the project.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES "${library}")
  get_property(type TARGET ${target} PROPERTY TYPE)
  if(type MATCHES "^(STATIC|OBJECT)_LIBRARY$")
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES
      "$<LINK_ONLY:${library}>")
  endif()
  target_compile_features(${target} PRIVATE cxx_std_17)
endfunction()

function(_symflat_finish target source work name command replace)
  _symflat_write_settings(${target} "${source}" "${work}/settings.cmake")
  if(replace)
    _symflat_remove_source(${target} "${source}")
  endif()

  # Source properties belong to plain paths, without generator expressions.
  set(outputs "${work}/${name}")
  if(work MATCHES "^(.*)/\\$<CONFIG>$")
    list(TRANSFORM CMAKE_CONFIGURATION_TYPES PREPEND "${CMAKE_MATCH_1}/" OUTPUT_VARIABLE outputs)
    list(TRANSFORM outputs APPEND "/${name}")
  endif()
  set_source_files_properties(${outputs} TARGET_DIRECTORY ${target}
    PROPERTIES GENERATED TRUE SKIP_UNITY_BUILD_INCLUSION TRUE)
  if(command STREQUAL "batch")
    # A kernel has none of the source's text, and includes itself by name.
    set_source_files_properties(${outputs} TARGET_DIRECTORY ${target} PROPERTIES
      COMPILE_DEFINITIONS "HWY_TARGET_INCLUDE=\"${name}\""
      COMPILE_OPTIONS "-iquote${work}"
      SKIP_PRECOMPILE_HEADERS TRUE)
    return()
  endif()
  foreach(property IN ITEMS COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_OPTIONS
      INCLUDE_DIRECTORIES LANGUAGE)
    get_property(value SOURCE "${source}" TARGET_DIRECTORY ${target} PROPERTY ${property})
    if(NOT "${value}" STREQUAL "")
      set_property(SOURCE ${outputs} TARGET_DIRECTORY ${target} PROPERTY ${property} "${value}")
    endif()
  endforeach()
  cmake_path(GET source PARENT_PATH source_folder)
  set_property(SOURCE ${outputs} TARGET_DIRECTORY ${target}
    APPEND PROPERTY COMPILE_OPTIONS "-iquote${source_folder}")
endfunction()

function(_symflat_remove_source target source)
  get_property(home TARGET ${target} PROPERTY SOURCE_DIR)
  get_property(sources TARGET ${target} PROPERTY SOURCES)
  foreach(listed IN LISTS sources)
    cmake_path(ABSOLUTE_PATH listed BASE_DIRECTORY "${home}" NORMALIZE OUTPUT_VARIABLE path)
    if(path STREQUAL source)
      list(REMOVE_ITEM sources "${listed}")
    endif()
  endforeach()
  set_property(TARGET ${target} PROPERTY SOURCES "${sources}")
endfunction()
